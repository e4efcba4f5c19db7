"""Opens a drawing, and says what in it is not read."""

import codecs
import io
import logging
from collections import Counter
from typing import Any

import numpy as np

from building_evac.errors import InputError
from building_evac.importers.dxf.items import INVISIBLE, DrawingItem
from building_evac.importers.dxf.layers import role_of, short
from building_evac.importers.notes import Notes
from building_evac.importers.plan import ReaderOptions, clean_name
from building_evac.importers.sources import PlanFile, require_extra
from building_evac.scenario import limits

_ANNOTATION = {"POINT", "XLINE", "RAY", "VIEWPORT", "WIPEOUT", "TOLERANCE", "ACAD_TABLE"}
_ANNOTATION |= {"DIMENSION", "ARC_DIMENSION", "LEADER", "MULTILEADER", "MLEADER", "IMAGE"}
_KEPT_IF_HIDDEN = ("obstacles", "starts")  # without them, the evacuation would look quicker


def read_drawing(
    source: PlanFile, options: ReaderOptions, notes: Notes
) -> tuple[list[DrawingItem], int]:
    """Return the items that the model shows, and the drawing's `$INSUNITS`."""
    require_extra("ezdxf", "dxf", source)
    import ezdxf.audit
    import ezdxf.lldxf.tagger
    import ezdxf.recover

    from building_evac.importers.dxf.entities import Flattener

    logging.getLogger("ezdxf").setLevel(logging.CRITICAL)
    if b"EOF" not in source.content[-1000:].replace(b"\0", b""):
        raise InputError(f"{source.path}: is cut off, or is no DXF. Save it again as DXF, not DWG.")
    try:
        if source.content.startswith(b"AutoCAD Binary DXF"):
            document = ezdxf.document.Drawing.load(
                ezdxf.lldxf.tagger.binary_tags_loader(source.content)
            )
        else:
            document, audit = ezdxf.recover.read(io.BytesIO(_as_eight_bit(source)))
            for fault in (*audit.errors, *audit.fixes):
                if fault.code == ezdxf.audit.AuditError.UNDEFINED_BLOCK:
                    notes.left_out("References to blocks that the drawing does not define")
        if _expanded(document.modelspace(), document.blocks, {}) > limits.PLAN_ENTITIES:
            raise InputError(
                f"{source.path}: its blocks hold over {limits.PLAN_ENTITIES:,} entities, or "
                "contain themselves. Save the walls and doors alone."
            )
        flattener = Flattener(document)
        items = [item for entity in document.modelspace() for item in flattener.items(entity)]
    except InputError:
        raise
    except Exception as error:  # ezdxf raises all kinds of error on a damaged file
        raise InputError(
            f"{source.path}: cannot be read as DXF ({error}). Save it again."
        ) from None
    items = _readable(_shown(items, options, notes), options, notes)
    sheets = [each for each in document.layouts if not each.is_modelspace]
    for sheet in (each for each in sheets if any(e.dxftype() != "VIEWPORT" for e in each)):
        notes.left_out("Paper-space layouts", clean_name(sheet.name, "layout"), lasting=False)
    # The edges of hatches are often stale, so they count only where nothing else is drawn.
    lined = {item.layer for item in items if item.lines and not item.is_hatch}
    items = [item for item in items if not (item.is_hatch and item.layer in lined)]
    return items, document.header.get("$INSUNITS", 0)


def _as_eight_bit(source: PlanFile) -> bytes:
    """Return the file as ezdxf expects it, even if a text editor has saved it another way."""
    content = source.content.removeprefix(codecs.BOM_UTF8)
    if b"\0" in content[:20] or b"\n" not in content[:1000]:
        content = source.text.encode()
    return b"\n".join(line.rstrip() for line in content.strip().splitlines()) + b"\n"


def _shown(items: list[DrawingItem], options: ReaderOptions, notes: Notes) -> list[DrawingItem]:
    """Drop what is on frozen and switched-off layers, unless `--layer` names them in full."""
    asked = {pattern.lower() for _, pattern, _ in options.layers}
    kept = []
    for item in items:
        hidden = sorted(
            short(n) for n in item.hidden_by if not asked & {n.lower(), short(n).lower()}
        )
        role = role_of(item.layer, options)
        if hidden and item.lines and role in _KEPT_IF_HIDDEN:
            notes.guessed(
                "Obstacles and start areas count though their layers are frozen or off; "
                "--layer ignore=LAYER drops them",
                *hidden,
            )
        elif hidden:
            notes.left_out(
                "Layers that are frozen or switched off; --layer ROLE=LAYER reads one",
                *hidden,
                lasting=bool(item.texts) or (role != "ignore" and item.unread not in _ANNOTATION),
            )
            continue
        kept.append(item)
    return kept


def _readable(items: list[DrawingItem], options: ReaderOptions, notes: Notes) -> list[DrawingItem]:
    """Drop the entities that have no shape that can be read, and count them by type."""
    counts: Counter[tuple[str, str]] = Counter()
    for item in (each for each in items if each.unread):
        # The invisible parts of a block are its other states, such as a second leaf.
        is_harmless = item.unread in _ANNOTATION or (item.unread == INVISIBLE and bool(item.host))
        matters = not is_harmless and role_of(item.layer, options) != "ignore"
        counts[clean_name(item.unread, "entity"), short(item.layer) * matters] += 1
    for (kind, layer), number in sorted(counts.items()):
        where = f" on layer {layer}" if layer else ""
        notes.left_out(
            "Entities that are not read", f"{number} × {kind}{where}", lasting=bool(layer)
        )
    return [item for item in items if not item.unread]


def _expanded(entities: Any, blocks: Any, sizes: dict[str, float]) -> float:
    """Count the entities as they would be with every block drawn out, without drawing any."""
    count = 0.0
    for entity in entities:
        count += 1
        if entity.dxftype() == "INSERT":
            if (name := entity.dxf.name) not in sizes:
                sizes[name] = np.inf  # so a block that contains itself counts as infinite
                sizes[name] = _expanded(blocks.get(name, ()), blocks, sizes)
            count += entity.mcount * (1 + sizes[name])
    return count
