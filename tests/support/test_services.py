"""Fault tests prove nothing unless the faults really happen."""

import smtplib
from email.message import EmailMessage

import psycopg
import pytest
import redis


def test_a_killed_postgres_drops_its_clients_and_comes_back_with_what_was_committed(postgres):
    url = postgres.create_database()
    with psycopg.connect(url, autocommit=True) as connection:
        connection.execute("CREATE TABLE trains AS SELECT 42020 AS number")
        postgres.kill()
        with pytest.raises(psycopg.OperationalError):
            connection.execute("SELECT 1")
    postgres.start()
    with psycopg.connect(url) as connection:
        assert connection.execute("SELECT number FROM trains").fetchall() == [(42020,)]


def test_a_restarted_redis_is_at_the_same_address_and_has_forgotten_everything(redis_server):
    with redis.Redis.from_url(redis_server.url) as client:
        client.set("train", "42020")
        redis_server.stop()
        assert not redis_server.is_ready()
        redis_server.start()
        assert client.get("train") is None


def test_the_mailbox_keeps_what_it_accepts_and_can_refuse(mailbox):
    mail = EmailMessage()
    mail["From"], mail["To"], mail["Subject"] = "a@example.org", "b@example.org", "Őriszentpéter"
    with smtplib.SMTP("127.0.0.1", mailbox.port, local_hostname="localhost") as client:
        client.send_message(mail)
        mailbox.reply = "451 Try again later"
        with pytest.raises(smtplib.SMTPDataError):
            client.send_message(mail)
    assert [message["Subject"] for message in mailbox.wait_for(1)] == ["Őriszentpéter"]
    assert mailbox.recipients == [["b@example.org"]]
