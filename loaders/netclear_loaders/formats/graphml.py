"""GraphML, with nested graphs, mixed directions, and the labels and drawings of yEd."""

from netclear_loaders.document import Document
from netclear_loaders.draft import ATTRIBUTES, Draft
from netclear_loaders.errors import InputError
from netclear_loaders.formats.xml_reader import XmlNetworkReader
from netclear_loaders.places import names_degrees
from netclear_loaders.values import point

_STRUCTURE = {"graphml", "graph", "node", "edge"}
_KEPT = {"node": ATTRIBUTES, "graph": {"crs"}}


def read(document: Document) -> Draft:
    reader = _Reader(document)
    draft = reader.read()
    if names_degrees(reader.graph.get("crs")):
        draft.place_on_globe()
    return draft


class _Reader(XmlNetworkReader):
    root = "graphml"

    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self._keys: dict[str, str] = {}
        # One entry for each open graph, and for each open node or edge.
        self._undirected: list[bool] = []
        self._items: list[dict[str, object]] = []
        # The attribute whose text is being read, and the depth of its element.
        self._wanted: tuple[str, int] | None = None
        self._pieces: list[str] = []
        self.graph: dict[str, object] = {}

    def start(self, name: str, attributes: dict[str, str]) -> None:
        if not _STRUCTURE.issuperset(self.path):
            if self._items:
                self._start_drawing(name, attributes)
        elif name == "key":
            key = attributes.get("id", "")
            self._keys[key] = attributes.get("attr.name", key).lower()
        elif name == "graph":
            self._start_graph(attributes)
        elif name in ("node", "edge"):
            self._start_item(name, attributes)
        elif name == "data" and self.path[-1] in _KEPT:
            key = attributes.get("key", "")
            if (meaning := self._keys.get(key, key.lower())) in _KEPT[self.path[-1]]:
                self._wanted = meaning, len(self.path)
        elif name == "hyperedge":
            raise InputError("a hyperedge has no source and target. Write it as plain edges.")

    def text(self, text: str) -> None:
        if self._wanted:
            self._pieces.append(text)

    def end(self, name: str) -> None:
        if self._wanted and self._wanted[1] == len(self.path):
            if text := "".join(self._pieces).strip():
                (self._items or [self.graph])[-1].setdefault(self._wanted[0], text)
            self._wanted, self._pieces = None, []
        elif name in _STRUCTURE and self.path and _STRUCTURE.issuperset(self.path):
            if name == "graph":
                self._undirected.pop()
            elif name != "graphml":
                self._items.pop()

    def _start_graph(self, attributes: dict[str, str]) -> None:
        default = attributes.get("edgedefault", "").strip().lower()
        if not default and not self._undirected:
            self.builder.notes.append("It has no edgedefault, so edges were read as directed.")
        inherited = bool(self._undirected) and self._undirected[-1]
        self._undirected.append(default == "undirected" if default else inherited)

    def _start_item(self, name: str, attributes: dict[str, str]) -> None:
        if not self._undirected:
            raise InputError(f"the {name} is outside any graph.")
        self._items.append({})
        if name == "node":
            self.builder.declare(self.required(attributes, "id", name), self._items[-1])
            return
        own = attributes.get("directed", "").strip().lower()
        self.builder.edge(
            self.required(attributes, "source", name),
            self.required(attributes, "target", name),
            own in ("false", "0") if own else self._undirected[-1],
        )

    def _start_drawing(self, name: str, attributes: dict[str, str]) -> None:
        node = self._items[-1]
        if name in ("nodelabel", "label.text") and not self._wanted:
            self._wanted = "label", len(self.path)
        elif name == "geometry" and "x" not in node:
            corner = point(attributes.get("x"), attributes.get("y"))
            size = point(attributes.get("width"), attributes.get("height")) or (0, 0)
            if corner:
                node["x"], node["y"] = corner[0] + size[0] / 2, corner[1] + size[1] / 2
