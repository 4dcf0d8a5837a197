"""The sections on absolute factors, beside Singular, and on number fields, beside PARI."""

from functools import partial

from . import field_inputs, page, singular
from .measure import Settings
from .systems import OURS, our_task, side_by_side


def absolute(settings: Settings) -> str:
    """Factors over the algebraic closure of QQ."""
    rows = {}
    for name, make in field_inputs.absolute_inputs(settings.quick):
        norm = make()
        tasks = {OURS: partial(field_inputs.prepare_absolute, norm)}
        if singular.version():
            tasks["Singular"] = partial(field_inputs.prepare_singular_absolute, norm)
        rows[name] = side_by_side(name, tasks, settings.peer_seconds, norm.conjugates)
    return page.comparison("input", rows)


def number_fields(settings: Settings) -> str:
    """One variable over fields of high degree."""
    rows = {}
    for name, case in field_inputs.number_field_inputs(settings.quick):
        tasks = {
            OURS: lambda case=case: (our_task(case, 1)[0], lambda r: sum(e for _, e in r.factors))
        }
        if field_inputs.pari_version():
            tasks["PARI"] = partial(field_inputs.prepare_pari, case)
        rows[name] = side_by_side(name, tasks, settings.peer_seconds)
    return page.comparison("input", rows)
