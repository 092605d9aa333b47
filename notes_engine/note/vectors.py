"""A page of a PDF as plain data, which no PDF library owns."""

from dataclasses import dataclass


class Indirect:
    """An object that a PDF numbers: a dictionary, with its encoded data if it is a stream."""

    # Not a dataclass: pydantic would follow `Node` for ever, from the keys that hold a picture.
    def __init__(self, entries: dict[str, "Node"], data: bytes | None = None) -> None:
        self.entries, self.data = entries, data


Node = bytes | list["Node"] | dict[str, "Node"] | Indirect
"""Bytes are a token, in PDF syntax. A key has no slash."""


@dataclass(frozen=True, eq=False)
class Vectors:
    form: Indirect
    """The page as a form XObject."""
    box: tuple[float, float, float, float]
    """Left, bottom, right and top of what shows."""
    rotation: int
    """Clockwise, in degrees."""
    size: tuple[float, float]
    """Once turned, in points."""

    def document(self) -> bytes:
        """A PDF of this page alone."""
        tree: dict[str, Node] = {"Type": b"/Pages", "Count": b"1"}
        pages = Indirect(tree)
        page: dict[str, Node] = {
            "Type": b"/Page",
            "Parent": pages,
            "MediaBox": [b"%f" % side for side in self.box],
            "Rotate": b"%d" % self.rotation,
            "Resources": {"XObject": {"Drawing": self.form}},
            "Contents": Indirect({}, b"/Drawing Do"),
        }
        tree["Kids"] = [Indirect(page)]
        objects = [Indirect({"Type": b"/Catalog", "Pages": pages})]
        content, table = bytearray(b"%PDF-1.7\n%\xe2\xe3\xcf\xd3\n"), b"0000000000 65535 f \n"
        for number, item in enumerate(objects, 1):  # It grows as references are met.
            table += b"%010d 00000 n \n" % len(content)
            if item.data is None:
                body = written(item.entries, objects)
            else:
                head = written(item.entries | {"Length": b"%d" % len(item.data)}, objects)
                body = b"%b\nstream\n%b\nendstream" % (head, item.data)
            content += b"%d 0 obj\n%b\nendobj\n" % (number, body)
        count = len(objects) + 1
        end = b"xref\n0 %d\n%btrailer\n<</Size %d/Root 1 0 R>>\nstartxref\n%d\n%%%%EOF\n"
        return bytes(content) + end % (count, table, count, len(content))


def written(node: Node, objects: list[Indirect], first: int = 1) -> bytes:
    """In PDF syntax. The objects that it refers to join `objects`, which are numbered from `first`."""
    if isinstance(node, bytes):
        return node
    if isinstance(node, list):
        return b"[%b]" % b" ".join(written(item, objects, first) for item in node)
    if isinstance(node, dict):
        pairs = (b"/%b %b" % (key.encode(), written(item, objects, first)) for key, item in node.items())
        return b"<<%b>>" % b" ".join(pairs)
    if node not in objects:
        objects.append(node)
    return b"%d 0 R" % (first + objects.index(node))
