from django.http import HttpRequest, JsonResponse
from ninja import Router

from bcs.catalogue.as_json import CatalogueJson, describe_catalogue
from bcs.catalogue.editions import current_edition
from bcs.catalogue.phonograms import MESSAGES
from bcs.core.schemas import responses

router = Router(tags=["catalogue"])


@router.get("/catalogue", response=responses(200, schema=CatalogueJson))
def catalogue(request: HttpRequest, book: str = MESSAGES) -> JsonResponse:
    """One book of the edition in force."""
    edition = current_edition()
    phonograms = [each for each in edition.phonograms if each.book == book and not each.retired]
    return JsonResponse(describe_catalogue(edition.edition, phonograms))
