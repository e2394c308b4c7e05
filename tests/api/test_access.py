"""Accounts, roles and TLS."""

import stat
from contextlib import aclosing

import pytest

from onboard.api import (
    AccessError,
    AddAccount,
    ChangeAccount,
    Client,
    InputError,
    Remark,
    RemoveAccount,
    SignInError,
    TakeOutOfService,
    UnavailableError,
)
from onboard.logbook.folder import DataFolder
from onboard.monitor.access import Access, Caller
from onboard.monitor.certificates import write_self_signed
from onboard.monitor.rates import TooOftenError
from tests.live.barge import barge_rig, write_barge
from tests.live.command_line import onboard

PASSWORD = "correct horse ☸"
AFAR = "192.0.2.1"  # only ever a name here: nothing is sent to it


@pytest.fixture(scope="module")
def rig(tmp_path_factory):
    rig = barge_rig(tmp_path_factory.mktemp("access"))
    rig.options = onboard("certificate", "rig.invalid", "--data", rig.data).output.split()
    rig.certificate = rig.data / "api.pem"
    with rig:
        for name, role in (("Master", "master"), ("Mate", "operator"), ("Guest", "viewer")):
            added = run(rig, "account", "add", name, "--role", role, "--by", "Master", typed=PASSWORD + "\n")
            assert added.status == 0, added.errors
        yield rig


def run(rig, *arguments, password=PASSWORD, **keys):
    return onboard(
        *arguments, "--port", rig.port, "--certificate", rig.certificate, ONBOARD_PASSWORD=password, **keys
    )


@pytest.fixture
async def client(rig):
    async with Client(rig.port, certificate=rig.certificate) as client:
        yield client


def remark(by):
    return Remark(by=by, text="Noted")


async def test_each_role_may_do_only_its_own_and_under_its_own_name(rig, client):
    with pytest.raises(SignInError):
        await client.send(remark("Mate"))
    await client.sign_in("Guest", PASSWORD)
    with pytest.raises(AccessError, match="needs the role operator"):
        await client.send(remark("Guest"))
    await client.sign_in("Mate", PASSWORD)
    for change in (
        remark("Master"),
        TakeOutOfService(by="Mate", sensor="LT", reason="Broken"),
        ChangeAccount(by="Mate", name="Mate", role="master"),
        ChangeAccount(by="Mate", name="Master", password="mine from now on"),
    ):
        with pytest.raises(AccessError):
            await client.send(change)
    await client.send(remark("Mate"))
    assert [entry.by for entry in rig.entries("log")] == ["Mate"]


async def test_a_locked_station_shows_everything_and_changes_nothing(client):
    await client.sign_in("Mate", PASSWORD)
    assert (await client.lock()).locked
    async with aclosing(client.stream(silence=20)) as stream:
        assert (await anext(stream)).alarms == ()
    with pytest.raises(SignInError, match="locked"):
        await client.send(remark("Mate"))


async def test_a_new_password_locks_the_old_stations_and_the_last_master_stays(rig, client):
    await client.sign_in("Master", PASSWORD)
    await client.send(AddAccount(by="Master", name="Relief", role="operator", password=PASSWORD))
    async with Client(rig.port, certificate=rig.certificate) as relief:
        await relief.sign_in("Relief", PASSWORD)
        await client.send(ChangeAccount(by="Master", name="Relief", password="another one"))
        assert (await relief.session()).locked
        await client.send(RemoveAccount(by="Master", name="Relief"))
        assert (await relief.session()).account is None
    with pytest.raises(InputError, match="always be a master"):
        await client.send(RemoveAccount(by="Master", name="Master"))


def test_no_password_is_kept_and_the_secrets_are_private(rig):
    files = [path for path in rig.data.rglob("*") if path.is_file()]
    assert not [path for path in files if b"correct horse" in path.read_bytes()]
    assert {stat.S_IMODE(path.stat().st_mode) for path in (rig.data / "secrets").iterdir()} == {0o600}


def test_a_command_takes_its_password_from_the_environment(rig):
    outcomes = [
        run(rig, "remark", "Noted", "--by", "Mate", password=each) for each in (PASSWORD, "wrong", "")
    ]
    assert [each.status for each in outcomes] == [0, 2, 2]
    assert "ONBOARD_PASSWORD" in outcomes[2].errors
    assert run(rig, "account", "list", "--json").json["accounts"][0] == {"name": "Master", "role": "master"}


async def test_a_station_trusts_only_the_certificate_that_it_was_given(rig, tmp_path):
    write_self_signed(other := tmp_path / "other.pem", tmp_path / "other.key", ["127.0.0.1"])
    for certificate, words in ((other, "not the trusted one"), (None, "give its certificate")):
        async with Client(rig.port, certificate=certificate) as client:
            with pytest.raises(UnavailableError, match=words):
                await client.status()


async def test_after_a_restart_a_station_afar_still_sees_but_is_locked(rig, client):
    token = (await client.sign_in("Mate", PASSWORD)).token
    restarted = Access(DataFolder(rig.data), lock_after=60)
    caller = await restarted.identify(AFAR, f"Bearer {token}")
    assert restarted.may_read(caller)
    assert restarted.is_locked(caller)
    assert not restarted.may_read(await restarted.identify(AFAR, "Bearer made-up"))


async def test_a_quiet_station_locks_and_guessing_is_slowed(rig, tmp_path):
    (folder := DataFolder(tmp_path)).secrets.mkdir()
    folder.accounts.write_bytes(DataFolder(rig.data).accounts.read_bytes())
    access = Access(folder, lock_after=0)
    assert (await access.sign_in(Caller(AFAR), "Mate", PASSWORD)).locked
    with pytest.raises(TooOftenError):
        for _ in range(20):
            with pytest.raises(SignInError):
                await access.sign_in(Caller(AFAR), "Mate", "a guess")


def test_with_no_accounts_only_this_machine_may_change_anything(tmp_path):
    with pytest.raises(AccessError, match="machine only"):
        Access(DataFolder(tmp_path), lock_after=60).permit(Caller(AFAR), "Mate", "operator")


def test_a_damaged_accounts_file_does_not_open_the_monitor(tmp_path):
    (folder := DataFolder(tmp_path)).secrets.mkdir()
    folder.accounts.write_text("{}")
    with pytest.raises(InputError, match="damaged"):
        Access(folder, lock_after=60)


@pytest.mark.parametrize(("has", "lacks"), [("accounts", "needs TLS"), ("tls", "needs an account")])
def test_beyond_loopback_it_refuses_to_start_without_both(rig, tmp_path, has, lacks):
    if has == "accounts":
        assert onboard("backup", tmp_path / "data", "--data", rig.data).status == 0
    options = rig.options if has == "tls" else []
    outcome = onboard(
        "monitor", write_barge(tmp_path), "--data", tmp_path / "data", "--host", "0.0.0.0", *options
    )
    assert outcome.status == 2
    assert lacks in outcome.errors
