"""A sweep's figures. Start with `files`, which draws and writes them all."""
