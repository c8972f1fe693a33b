"""Why a file cannot be opened at all, and what to do about it."""

from quayplan.core.errors import InputError
from quayplan.core.i18n import _


def damaged() -> InputError:
    """The error for a file that its parser cannot make sense of."""
    return InputError(_("The file is damaged. Download it again, or open it in Excel and save it anew."))


def locked() -> InputError:
    """The error for a file that needs a password."""
    return InputError(_("The file is locked with a password. Open it in Excel and save a copy without one."))


def wrapped() -> InputError:
    """The error for an Office file that document security software has encrypted."""
    return InputError(
        _(
            "The file's content is scrambled, most likely by DRM (document security software). Have the "
            "protection lifted, or open the file in Excel, copy the rows there and paste them."
        )
    )


def wrong_type() -> InputError:
    """The error for a file that holds no table at all."""
    return InputError(
        _(
            "The file is not a spreadsheet or a table that Quayplan reads (xlsx, xlsm, xls, ods, CSV, HTML). "
            "If Excel opens it, copy the rows there and paste them, or save it as xlsx."
        )
    )
