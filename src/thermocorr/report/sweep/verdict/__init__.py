"""The short answers to "which should I use?": `algorithm` on the paper tier, and `strategy` on the others.

Start with `answer`, which says what an answer holds.
"""
