"""`ndc doctor`. Only `sample` imports a library at its top, so that it runs on a broken installation."""

from notes_engine.cli.doctor.report import doctor

__all__ = ["doctor"]
