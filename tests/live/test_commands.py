"""The live commands, against a monitor and a simulator."""

import csv
import re
import socket
import subprocess

import pytest

import onboard as product
from tests.drivers.helpers import free_port
from tests.live.barge import barge_rig
from tests.live.command_line import onboard
from tests.live.rig import python_module

SENSORS = """
[[link]]
id = "gauges"
modbus = "tcp://127.0.0.1:5020"
[[sensor]]
id = "LT-P"
link = "gauges"
measures = "sounding"
of = "P"
register = 0
type = "int16"
scale = 0.001
"""


@pytest.fixture(scope="module")
def rig(tmp_path_factory):
    with barge_rig(tmp_path_factory.mktemp("commands"), SENSORS, simulator=True) as rig:
        yield rig


@pytest.fixture
def ask(rig):
    return lambda *arguments: onboard(*arguments, "--port", rig.port)


@pytest.fixture
def change(ask):
    def change(*arguments):
        outcome = ask(*arguments, "--by", "Mate", "--json")
        assert outcome.status == 0, outcome.errors
        return outcome.json

    return change


def test_status_has_the_promised_keys(rig, ask):
    rig.wait_for(lambda status: status.verdict == "pass")
    live = (outcome := ask("status", "--json")).json
    assert (outcome.status, live["format"], live["simulated"]) == (0, 1, True)
    assert re.fullmatch(r"[\d-]{10}T[\d:.]+Z", live["time"])
    assert live["sensors"]["LT-P"].keys() >= {"value", "quality", "age"}
    assert (live["tanks"]["P"]["quality"], live["tanks"]["S"]["quality"]) == ("good", "manual")
    assert live["observed"].keys() >= {
        "draught",
        "heel",
        "trim",
        "displacement",
        "unknown_mass",
        "unknown_at",
    }
    assert re.search(r"SIMULATED\s+PASS", ask("status").output)


def test_sensors_shows_raw_words_beside_values(ask):
    word, value = re.search(r"LT-P +sounding P +0x(\w{4}) +([\d.]+) m", ask("sensors").output).groups()
    assert int(word, 16) / 1000 == float(value) == pytest.approx(2, abs=0.2)


def test_a_moved_weight_keeps_a_deck_area_until_it_is_off_them_all(ask, change):
    change(
        "weight", "add", "--name", "Skip", "--mass", 3, "--cog", "0,0,11", "--area", "deck", "--id", "Skip"
    )
    for given, area in (
        (("--cog", "2,0,1"), "deck"),
        (("--cog", "2,0,2", "--area", ""), None),
        (("--cog", "2,0,11", "--area", "deck"), "deck"),
        (("--cog", "20,0,11"), None),
    ):
        change("weight", "change", "--id", "Skip", *given)
        assert [each["area"] for each in ask("weight", "list", "--json").json["weights"]] == [area]
    change("weight", "remove", "--id", "Skip")


def test_a_weights_life_is_logged_and_exported(rig, ask, change, tmp_path):
    adding = ("weight", "add", "--name", "=[red]Труба", "--mass", 30, "--cog", "-2,0,11", "--id", "W-1")
    assert change(*adding)["id"] == "W-1"
    assert change(*adding) == {"format": 1, "id": "W-1", "entry": None, "changed": False, "on_disk": True}
    change("weight", "change", "--id", "W-1", "--mass", 35)
    assert re.search(r"W-1 +=\[red\]Труба +35.0 t +2.0 m aft", ask("weight", "list").output)
    change("weight", "remove", "--id", "W-1")
    assert ask("weight", "list", "--json").json["weights"] == []

    logged = onboard("log", "--data", rig.data, "--search", "W-1", "--json").json["entries"]
    assert [each["kind"] for each in logged] == ["weight.add", "weight.change", "weight.remove"]
    assert logged[0].keys() == {"id", "time", "kind", "by", "details"}
    file = tmp_path / "log.csv"
    exported = onboard("export", "log", file, "--data", rig.data, "--json")
    rows = list(csv.DictReader(file.read_text("utf-8-sig").splitlines()))
    assert (exported.status, exported.json["rows"]) == (0, len(rows))
    assert "=[red]Труба" in rows[logged[0]["id"] - 1]["summary"]


def test_an_alarm_is_silenced_shelved_and_acknowledged(rig, ask, change):
    id = "limit.deck.deck"
    change("weight", "add", "--name", "Too much", "--mass", 600, "--cog", "0,0,11", "--id", "W-2")
    assert ask("status").status == 1

    def alarm():
        return next(each for each in ask("alarm", "list", "--json").json["alarms"] if each["id"] == id)

    rig.wait_for(lambda status: any(each.sounding and each.id == id for each in status.alarms))
    change("alarm", "silence")
    assert not alarm()["sounding"]
    change("alarm", "shelve", id, "--minutes", 5, "--reason", "Being backloaded")
    assert alarm()["shelved_until"]
    change("alarm", "unshelve", id)
    change("alarm", "acknowledge", id)
    assert alarm()["acknowledged_by"] == "Mate"
    assert id in ask("alarm", "list").output
    change("weight", "remove", "--id", "W-2")


def test_an_operation_is_declared_and_ended(rig, ask, change):
    id = change("operation", "declare", "ballasting", "--out-of", "P", "--into", "S", "--mass", 5)["id"]
    assert re.search(rf"{id} +ballasting +S in, P out", ask("operation", "list").output)
    change("operation", "end", id)
    assert rig.status().operations == ()
    change("operation", "log-transfer", "--from", "P", "--to", "S", "--mass", 5)
    assert rig.entries("transfer.log")[0].by == "Mate"


def test_a_hand_sounding_and_a_gauge_out_of_service(rig, change):
    change("sounding", "enter", "P", 2.2, "--reason", "Gauge check")
    tank = rig.status().tanks["P"]
    assert (tank.quality, tank.volume) == ("manual", pytest.approx(220, abs=0.5))
    change("sounding", "cancel", "P")
    change("sensor", "out-of-service", "LT-P", "--reason", "Being cleaned")
    assert rig.status().sensors["LT-P"].quality == "manual"
    change("sensor", "in-service", "LT-P")
    rig.wait_for(lambda status: status.tanks["P"].quality == "good")


def test_the_live_condition_is_changed_saved_and_replayed(rig, ask, change, tmp_path):
    change("condition", "set", "--water-density", 1.02)
    change("condition", "tank", "S", "--volume", 210)
    live = rig.status()
    (shown := tmp_path / "now.toml").write_text(ask("condition", "show").output)
    replayed = onboard("replay", live.time.isoformat(), "--data", rig.data, "--save", tmp_path / "then.toml")
    assert "the verdict then" in replayed.output
    unit = product.load_unit(rig.folder / "barge")
    for path in (shown, tmp_path / "then.toml"):
        result = product.assess(unit, product.load_condition(path, unit), "floating")
        assert (result.water_density, result.tanks["S"].volume) == (1.02, pytest.approx(210))


def test_backup_verify_and_trends_beside_the_running_monitor(rig, tmp_path):
    copy, file = tmp_path / "copy", tmp_path / "kg.csv"
    assert onboard("backup", copy, "--data", rig.data).status == 0
    assert onboard("log", "--data", copy, "--verify", "--json").json["intact"] is True
    assert onboard("export", "trends", file, "--data", copy, "--name", "kg").status == 0
    assert (
        5.5 < float(list(csv.DictReader(file.read_text("utf-8-sig").splitlines()))[-1]["kg mean (m)"]) < 6.5
    )
    (copy / "logbook.head").unlink()
    assert onboard("log", "--data", copy, "--verify").status == 1


@pytest.mark.parametrize(
    ("command", "words"),
    [
        ("weight add --name W --mass 1 --cog 1,2", "--cog: give X,Y,Z"),
        ("weight add --name W --mass nan --cog 1,2,3", "weight.mass"),
        ("weight change --id W-9 --mass 1", 'no weight "W-9"'),
        ("sounding enter PP 1 --reason Check", '"PP"'),
        ("sounding enter P 40 --reason Check", "out of range"),
        ("operation declare juggling", "'ballasting'"),
        ("account add Mate --role operator", "password"),
    ],
)
def test_bad_input_exits_with_2(ask, command, words):
    outcome = ask(*command.split(), "--by", "Mate")
    assert (outcome.status, outcome.output) == (2, "")
    assert words in outcome.errors


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ("--data {data}", "another monitor"),
        ("--data {new} --port {port}", "address already in use"),
        ("--data {new} --link gauge=tcp://127.0.0.1:1", 'did you mean "gauges"'),
        ("--data {new} --link gauges=opc.tcp://127.0.0.1:1", "must start with tcp://"),
        ("--data {new} --port 0 --condition absent.toml", "absent.toml"),
        ("--data {new} --speed 2", "--simulated"),
    ],
)
def test_a_monitor_that_cannot_start_says_why(rig, tmp_path, options, words):
    given = options.format(data=rig.data, new=tmp_path, port=rig.port).split()
    outcome = onboard("monitor", rig.folder / "barge", *given)
    assert (outcome.status, words in outcome.errors) == (2, True), outcome.errors


def test_a_real_watch_does_not_go_on_from_a_simulation(rig, tmp_path):
    onboard("backup", tmp_path / "data", "--data", rig.data)
    outcome = onboard("monitor", rig.folder / "barge", "--data", tmp_path / "data", "--port", 0)
    assert (outcome.status, "holds the logbook of a simulation" in outcome.errors) == (2, True)


def test_with_no_monitor_status_exits_with_1_and_loads_no_numpy():
    command = python_module("onboard", "status", "--port", free_port())
    outcome = subprocess.run([command[0], "-X", "importtime", *command[1:]], capture_output=True, text=True)
    assert outcome.returncode == 1
    assert "does not answer" in outcome.stderr
    assert "numpy" not in outcome.stderr


def test_making_a_certificate_prints_json(tmp_path):
    made = onboard("certificate", "rig.invalid", "--data", tmp_path, "--json").json
    assert made["certificate"] == str(tmp_path / "api.pem")
    assert onboard("link", "certificate", "--data", tmp_path, "--json").json["certificate"].endswith(".der")


@pytest.mark.slow
def test_status_gives_up_on_a_monitor_that_hangs():
    with socket.create_server(("127.0.0.1", 0)) as hung:
        outcome = onboard("status", "--port", hung.getsockname()[1], "--json")
    assert (outcome.status, outcome.json["verdict"], "timed out" in outcome.errors) == (1, "unknown", True)
