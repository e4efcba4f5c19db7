"""Flattens a drawing's entities and blocks into lines, arcs and words."""

from collections.abc import Iterator
from typing import Any

import numpy as np
import shapely
from ezdxf import path as paths
from ezdxf.xclip import XClip

from building_evac.building.shapes import Floats
from building_evac.importers.dxf.items import INVISIBLE, DrawingItem
from building_evac.importers.outlines import are_plausible

_DRAWN = {"LINE", "LWPOLYLINE", "POLYLINE", "ARC", "CIRCLE", "ELLIPSE", "SPLINE", "SOLID", "TRACE"}
_PIECES = 6  # of each quarter circle


class Flattener:
    """Turns the entities of one drawing into items, and marks those that it does not show."""

    def __init__(self, document: Any) -> None:
        layers = {layer.dxf.name.lower(): layer for layer in document.layers}
        self._frozen = {name for name, layer in layers.items() if layer.is_frozen()}
        self._hidden = self._frozen | {name for name, layer in layers.items() if layer.is_off()}

    def items(
        self, entity: Any, layer: str = "0", frozen: frozenset[str] = frozenset()
    ) -> Iterator[DrawingItem]:
        """Yield an entity's items, with blocks expanded. Layer 0 in a block takes its layer.

        Args:
            layer: That of the block reference that holds the entity.
            frozen: The frozen layers of the references around it. Those hide all that a block
                holds, while a layer that is switched off hides only what is on it.
        """
        own = _layer_of(entity)
        item = DrawingItem(layer if own == "0" else own)
        item.hidden_by = frozen | ({item.layer} if item.layer.lower() in self._hidden else set())
        if entity.dxf.is_supported("invisible") and entity.dxf.invisible:
            item.unread = INVISIBLE
        elif entity.dxftype() != "INSERT":
            _draw(entity, item)
        elif (block := entity.block()) is None or (block.block.is_xref and not len(block)):
            item.unread = f"external reference {entity.dxf.name}"
        else:
            frozen |= {item.layer} if item.layer.lower() in self._frozen else set()
            yield from self._expand(entity, item, frozen)
        yield item

    def _expand(
        self, insert: Any, item: DrawingItem, frozen: frozenset[str]
    ) -> Iterator[DrawingItem]:
        """Add the block's own lines to `item`, and yield what keeps a layer or block of its own."""
        item.block, item.z = insert.dxf.name, float(insert.dxf.insert.z)
        clip, skipped = _clip_area(insert), list[Any]()
        for copy in insert.multi_insert() if insert.mcount > 1 else [insert]:
            inner = copy.virtual_entities(skipped_entity_callback=lambda e, _: skipped.append(e))
            for each in (*inner, *_attributes(copy)):
                for part in self.items(each, item.layer, frozen):
                    if clip:
                        _clip(part, clip)
                    if part.layer != item.layer or part.block or part.unread:
                        part.host = item.layer
                        yield part
                    else:
                        item.lines += part.lines
                        item.faces += part.faces
                        item.arcs += part.arcs
                        item.texts += part.texts
        for each in skipped:
            yield DrawingItem(item.layer, hidden_by=item.hidden_by, unread=each.dxftype())


def _layer_of(entity: Any) -> str:
    if entity.dxf.is_supported("layer"):
        return str(entity.dxf.get("layer", "0"))
    # ezdxf keeps the types that it does not know, such as AEC_WALL, as bare tags.
    found = entity.graphic_properties() if hasattr(entity, "graphic_properties") else {}
    return str(found.get("layer", "0"))


def _attributes(insert: Any) -> list[Any]:
    """Return a block reference's visible attributes. Constant ones are stored in the block."""
    constants = [each for each in insert.block().attdefs() if each.is_const]
    placed = [each.copy().transform(insert.matrix44()) for each in constants]
    return [each for each in (*insert.attribs, *placed) if not each.is_invisible]


def _clip_area(insert: Any) -> Any:
    """Return the area to which XCLIP cuts a block reference, or None."""
    clip = XClip(insert)
    if not (clip.has_clipping_path and clip.is_clipping_enabled):
        return None
    corners = [(each.x, each.y) for each in clip.get_wcs_clipping_path().vertices]
    outline = shapely.Polygon(corners) if len(corners) > 2 else shapely.LineString(corners).envelope
    return outline.buffer(0)


def _clip(item: DrawingItem, area: Any) -> None:
    item.lines, item.faces = (
        [
            shapely.get_coordinates(part)
            for line in lines
            for part in shapely.get_parts(shapely.line_merge(shapely.LineString(line) & area))
        ]
        for lines in (item.lines, item.faces)
    )
    item.arcs = [arc for arc in item.arcs if shapely.intersects_xy(area, *arc[1])]
    item.texts = [(at, text) for at, text in item.texts if shapely.intersects_xy(area, *at)]


def _draw(entity: Any, item: DrawingItem) -> None:
    kind = entity.dxftype()
    is_mesh = kind == "POLYLINE" and not (entity.is_2d_polyline or entity.is_3d_polyline)
    if kind == "MTEXT":
        item.texts.append((np.array(entity.dxf.insert)[:2], entity.plain_text()))
    elif kind in ("TEXT", "ATTRIB", "ATTDEF"):
        # Its place is given in its own coordinate system, which a mirrored block turns over.
        at = entity.ocs().to_wcs(entity.get_placement()[1])
        is_long = getattr(entity, "has_embedded_mtext_entity", False)
        item.texts.append(
            (np.array(at)[:2], entity.plain_mtext() if is_long else entity.plain_text())
        )
    elif kind in ("HATCH", "MPOLYGON"):
        item.is_hatch = True
        item.lines += [line for path in paths.from_hatch(entity) for line in _points(path)]
    elif kind == "MLINE":
        item.lines += _multiline(entity)
    elif kind in _DRAWN and not is_mesh:
        _draw_curve(entity, item)
    else:
        item.unread = "POLYLINE mesh" if is_mesh else kind


def _draw_curve(entity: Any, item: DrawingItem) -> None:
    path, is_polyline = paths.make_path(entity), entity.dxftype() in ("LWPOLYLINE", "POLYLINE")
    item.lines, item.z = _points(path), float(path.start.z)
    for arc in entity.virtual_entities() if is_polyline and entity.has_arc else [entity]:
        if arc.dxftype() in ("ARC", "ELLIPSE"):
            item.arcs += [line[[0, len(line) // 2, -1]] for line in _points(paths.make_path(arc))]
    if is_polyline and (width := _width(entity)) > 0:
        for line in item.strokes:
            body = line.buffer(width / 2, cap_style="flat", join_style="mitre")
            item.faces += map(shapely.get_coordinates, shapely.get_parts(body.boundary))


def _width(polyline: Any) -> float:
    """Return the width that a polyline has all along; 0 for a thin line or an arrow."""
    if polyline.dxftype() == "POLYLINE":
        return float(min(polyline.dxf.default_start_width, polyline.dxf.default_end_width))
    widths = [min(each) for each in polyline.get_points("se")[:-1]]
    return float(polyline.dxf.const_width or min(widths, default=0))


def _multiline(entity: Any) -> list[Floats]:
    """Return an MLINE's parallel lines, and a cap across each free end."""
    corners = np.array(
        [
            [(v.location + v.miter_direction * offsets[0]).xyz[:2] for offsets in v.line_params]
            for v in entity.vertices
        ]
    )
    if corners.ndim != 3 or len(corners) < 2:
        return []
    _check(corners)
    if entity.is_closed:
        return list(np.concatenate([corners, corners[:1]]).swapaxes(0, 1))
    return [*corners.swapaxes(0, 1), *(corners[[0, -1]] if corners.shape[1] > 1 else ())]


def _check(corners: Floats) -> None:
    if not are_plausible(corners):  # ezdxf would subdivide such a curve for ever
        raise ValueError("a coordinate is not a number, or is absurdly large")


def _points(path: Any) -> list[Floats]:
    _check(np.array([each.xyz for each in path.control_vertices()]))
    points = np.array([(each.x, each.y) for each in path.flattening(np.inf, _PIECES)])
    return [points] if len(points) > 1 and np.ptp(points, axis=0).any() else []
