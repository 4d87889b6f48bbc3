"""Says what a record belongs to, where that is not in the file."""

from a424conv.text.tables.layout import kind_of


def orphan_message(text: str) -> str:
    """What to say of a primary record that nothing took."""
    kind, port = kind_of(text), text[6:10].strip(" ")
    if kind[0] not in "PH" or not port:
        return "what this record belongs to is not in the file"
    region = text[10:12].strip(" ")
    return f"its {'heliport' if kind[0] == 'H' else 'airport'} {port}{region and f' ({region})'} is not in the file"
