"""What the center does with requests that no well-behaved station would make."""

import gzip
import json
from dataclasses import replace

import pytest
from sqlalchemy import select

from tests.centers import standing_things
from tests.support import flat
from workstation.center.schema import metadata
from workstation.proofing import drafts
from workstation.store.history import recent_changes
from workstation.sync import protocol

START = {"seq": 0, "stamp": ""}
HOLDING = json.dumps({"scheme": "lc", "copies": []})


@pytest.fixture
def owner(network):
    """AAA, with a title, its holding and a draft at the center."""
    desk = network.desk("AAA")
    desk.book = desk.add("245 00 $aBees.")
    draft = drafts.new_draft(desk.catalog)
    drafts.put_away(desk.catalog, replace(draft, marc=draft.marc + "\x1e24500\x1faSecret"))
    desk.draft = standing_things(desk.catalog)[draft.id][0]
    desk.sync()
    return desk


@pytest.fixture
def other(network, owner):
    return network.desk("BBB")


def post(desk, route, headers=None, **body):
    headers = {
        "Authorization": f"Bearer {desk.token}",
        "Content-Type": "application/json",
        **(headers or {}),
    }
    return desk.network.client.post(f"/v1/{route}", headers=headers, **body)


def revision(**changed):
    return {
        **dict.fromkeys(("base", "number", "library", "parent")),
        **dict.fromkeys(("private", "deleted"), False),
        **{"thing": "t1", "id": "r1", "change": "c1", "kind": "master", "data": "{}"},
        "marc": flat("245 00 $aAnts."),
        **changed,
    }


def push(desk, *revisions, **note):
    change = {"id": "c1", "name": "Edit", "author": "clerk", "library": "BBB", "station": "s"}
    change |= {"made_at": "2026-01-01T00:00:00+00:00", "undoes": None, **note}
    answer = post(desk, "push", json={"cursor": START, "changes": [change], "revisions": revisions})
    assert answer.status_code == 200, answer.text
    return {refusal["id"]: refusal["reason"] for refusal in answer.json()["refused"]}


def test_each_improper_revision_is_refused_and_the_last_still_goes_in(network, owner, other):
    book, draft = owner.book, owner.draft
    theirs = {
        "kind": "holding",
        "thing": f"{book}.AAA",
        "parent": book,
        "data": HOLDING,
        "marc": None,
    }
    ours = {**theirs, "thing": f"{book}.BBB", "library": "BBB"}
    improper = [
        {**theirs, "library": "AAA"},
        {**theirs, "library": "AAA", "deleted": True},
        {**theirs, "library": "BBB"},
        {**theirs, "library": None},
        {"thing": f"{book}.CCC", "kind": "novelty"},
        {"thing": draft.id, "base": draft.revision},
        {"thing": draft.id, "kind": "novelty", "library": "BBB", "private": True},
        {"thing": book, "kind": "authority"},
        {"thing": book, "deleted": True, "data": '{"merged_into": "t1"}'},
        {"library": "BBB"},
        {"kind": "draft"},
        {"kind": "novelty", "private": True},
        {"kind": "novelty", "parent": draft.id},
        {**ours, "private": True},
        {**ours, "thing": "second"},
        {**ours, "thing": "nowhere.BBB", "parent": "nowhere"},
        {**ours, "data": "{}"},
        {**ours, "data": json.dumps({"scheme": "lc", "copies": [{"id": 1}]})},
        {"marc": None},
        {"marc": "short"},
        {"data": "not JSON"},
        {"data": "[]"},
        {"data": '{"damage": 5}'},
        {"data": '{"a": NaN}'},
        {"data": '{"a": "\\ud800"}'},
        {"data": '{"a":' + "[" * 5000 + "]" * 5000 + "}"},
        {"thing": "nul\0"},
        {"change": "absent"},
    ]
    sent = [revision(**changed, id=f"bad{place}") for place, changed in enumerate(improper)]
    before = network.settle()
    assert set(push(other, *sent, revision())) == {one["id"] for one in sent}
    after = network.settle()
    assert after.pop("t1")
    assert after == before
    assert drafts.kept_drafts(owner.catalog)[0].marc == draft.marc


def test_another_library_s_private_things_cannot_be_read_by_any_road(network, owner, other):
    pointer = json.dumps({"merged_into": owner.draft.id})
    push(
        other,
        revision(thing=owner.book, base=owner.draft.revision),
        revision(id="r2"),
        revision(id="r3", base="r2", deleted=True, marc=None, data=pointer),
        revision(id="r4", base="r2", marc=flat("245 00 $aThrough the pointer.")),
    )
    assert "Secret" not in post(other, "pull", json={"cursor": START}).text
    assert "Secret" in post(owner, "pull", json={"cursor": START}).text
    network.settle()
    assert drafts.kept_drafts(owner.catalog)[0].marc == owner.draft.marc


def test_a_change_cannot_pass_as_another_library_s(network, owner, other):
    push(other, revision(), library="AAA", made_at="never", name="Edit\0")
    owner.sync()
    with owner.catalog.store.reading() as reader:
        assert recent_changes(reader, 1)[0].who == "clerk, AAA, as sent again, BBB"


@pytest.mark.parametrize("header", [None, "Bearer", "Bearer cw_wrong", "Basic {token}"])
def test_no_token_no_answer(network, owner, header):
    headers = {"Authorization": header.format(token=owner.token)} if header else {}
    for route in ("pull", "push", "rewind"):
        assert network.client.post(f"/v1/{route}", headers=headers, json={}).status_code == 401
    assert network.client.get("/v1/standing", headers=headers).status_code == 401


def test_tokens_are_stored_only_as_hashes(network, owner):
    with network.database.reading() as connection:
        stored = [connection.execute(select(table)).all() for table in metadata.sorted_tables]
    assert owner.token not in str([tuple(row) for rows in stored for row in rows])
    assert owner.token.encode() not in (owner.catalog.folder / "catalog.db").read_bytes()
    assert (owner.catalog.folder / "station-token").stat().st_mode & 0o077 == 0


def test_bodies_are_limited_before_and_after_decompression(owner):
    fitting = json.dumps({"cursor": START}).encode().ljust(protocol.MAX_BODY_BYTES)
    gzipped = {"Content-Encoding": "gzip"}
    assert post(owner, "pull", gzipped, content=gzip.compress(fitting, 1)).status_code == 200
    assert post(owner, "pull", gzipped, content=gzip.compress(fitting + b" ", 1)).status_code == 413
    assert post(owner, "pull", content=fitting + b" ").status_code == 413
    assert post(owner, "pull", content=iter([fitting, b" "])).status_code == 413
    assert post(owner, "pull", gzipped, content=b"not gzip").status_code == 400
    assert post(owner, "pull", json={"cursor": "x"}).status_code == 422
    assert post(owner, "pull", json={"cursor": {"seq": 10**30, "stamp": ""}}).status_code == 409


def test_health_and_the_protocol_s_description_need_no_token(network):
    assert network.client.get("/health").json() == {"status": "ok", "protocols": [1]}
    described = network.client.get("/openapi.json").json()
    assert set(described["paths"]) == {
        "/health",
        "/v1/standing",
        "/v1/push",
        "/v1/pull",
        "/v1/rewind",
    }
    assert described["paths"]["/v1/push"]["post"]["security"]
