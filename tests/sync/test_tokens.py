import keyring

from workstation.sync.tokens import keep_token, kept_token


def test_a_working_keyring_takes_the_token_and_no_file_is_left(catalog, monkeypatch):
    keep_token(catalog, "old")
    assert (kept_token(catalog), (catalog.folder / "station-token").exists()) == ("old", True)
    ring = {}
    monkeypatch.setattr(keyring, "set_password", lambda *key: ring.update({key[:2]: key[2]}))
    monkeypatch.setattr(keyring, "get_password", lambda *key: ring.get(key))
    keep_token(catalog, "new")
    assert (kept_token(catalog), (catalog.folder / "station-token").exists()) == ("new", False)
