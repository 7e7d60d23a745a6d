LINK = "hodos-oriszentpeter"


def test_a_killed_server_is_gone_and_comes_back_with_a_confirmed_message(server):
    sent = server.send("hodos", LINK, "2101", train="42020").json()
    server.kill()
    assert not server.is_ready()
    server.start()
    answer = server.client("oriszentpeter").get(f"/links/{LINK}/entries")
    assert sent["id"] in [entry["id"] for entry in answer.json()["entries"]]
