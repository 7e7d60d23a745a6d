"""Which railways an account, or a part of the network, belongs to."""

from django.db.models import Model, Q

from bcs.network.models import Language, Link, Operator, Railway, Rulebook, Station


def railways_of(thing: Model) -> set[str]:
    match thing:
        case Railway():
            return {thing.pk}
        case Language():
            return set(Railway.objects.values_list("pk", flat=True))
        case Operator():
            return _running(Q(pk=thing.station_id)) | ({thing.railway_id or ""} - {""})
        case object(operator_id=operator_id):  # a token, or another thing of one user's
            owner = Operator.objects.filter(pk=operator_id).first()
            return railways_of(owner) if owner else set()
        case Link():
            return _running(Q(pk__in=thing.ends))
        case Rulebook():
            links = Link.objects.filter(rulebook=thing.pk)
            return _running(
                Q(pk__in=links.values("station_a")) | Q(pk__in=links.values("station_b"))
            )
    return {getattr(thing, "railway_id", None) or ""} - {""}


def _running(stations: Q) -> set[str]:
    return set(Station.objects.filter(stations).values_list("railway", flat=True))
