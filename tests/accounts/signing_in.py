from django.test import Client

from bcs.desk.admission import admit
from bcs.network.models import Operator
from tests.conftest import HODOS_LINK

PASSWORD = "a long enough phrase"


def give_password(*usernames, password=PASSWORD):
    for operator in Operator.objects.filter(username__in=usernames):
        operator.set_password(password)
        operator.save()


def sign_in(client=None, password=PASSWORD, *, username="hodos", path="/sign-in", at="192.0.2.1"):
    form = {"username": username, "password": password}
    return (client or Client()).post(path, form, REMOTE_ADDR=at)


def guess(times=10, **how):
    client = Client()
    return [sign_in(client, "wrong", **how).status_code for _ in range(times)]


def socket_owner(client: Client):
    headers = {
        "host": "localhost",
        "origin": "http://localhost",
        "cookie": f"sessionid={client.cookies['sessionid'].value}",
    }
    scope = {"headers": [(name.encode(), value.encode()) for name, value in headers.items()]}
    admission = admit(scope, HODOS_LINK)
    return admission and admission.operator.username
