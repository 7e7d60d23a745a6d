"""The error type. Any layer raises it, and the site turns it into a page or a JSON answer."""

from django.utils.translation import gettext as _


class Rejected(Exception):
    """An HTTP status, a stable code, and the reason in the active language."""

    def __init__(self, status: int, code: str, detail: str, **extra: object) -> None:
        super().__init__(detail)
        self.status = status
        self.code = code
        self.detail = detail
        self.extra = extra

    def to_json(self) -> dict[str, object]:
        return {"code": self.code, "detail": self.detail, **self.extra}


def not_found() -> Rejected:
    return Rejected(404, "not_found", _("There is nothing at this address, or it is not yours."))
