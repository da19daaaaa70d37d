# A logging configuration that changes nothing. Without one, pyswarms replaces the program's logging
# and writes report.log into the current folder.
version: 1
incremental: true
