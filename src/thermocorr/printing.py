"""Users' text, made safe to show."""


def printable(text: str, keep: str = "") -> str:
    """With a blank for each control character that is not in `keep`."""
    return "".join(character if character.isprintable() or character in keep else " " for character in text)
