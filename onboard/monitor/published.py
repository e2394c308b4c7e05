"""What the monitor publishes to the rig's automation, the same over Modbus and OPC UA."""

import math

from onboard.api.messages import LiveStatus
from onboard.watch.findings import PRIORITIES

# Zero is what a dead link or a blank register reads as, so it must never mean "safe".
VERDICTS = {"unknown": 0, "pass": 1, "fail": 2}


def counts(status: LiveStatus, heartbeat: int) -> dict[str, int]:
    """16 bits each. The order is that of the registers: add to the end only."""
    active = [alarm for alarm in status.alarms if alarm.active and alarm.state != "shelved"]
    return {
        "Heartbeat": heartbeat % 65536,
        "Verdict": VERDICTS[status.verdict],
        "Simulated": int(status.simulated),
        "Horn": int(any(alarm.sounding for alarm in status.alarms)),
        "Unacknowledged": sum(alarm.state == "unacknowledged" for alarm in active),
        **{f"Active{each.title()}": sum(alarm.priority == each for alarm in active) for each in PRIORITIES},
    }


def figures(status: LiveStatus) -> dict[str, float]:
    """NaN for what is unknown. The order is that of the registers: add to the end only."""
    kg, measured = status.criterion("approved.kg"), status.measured
    values = {
        "Displacement": status.displacement,
        "Draught": status.draught,
        "Heel": status.heel,
        "Trim": status.trim,
        "KG": status.kg,
        "KGMargin": kg.margin if kg else None,
        "GM": status.gm.least,
        "ObservedDraught": measured.draught,
        "ObservedHeel": measured.heel,
        "ObservedTrim": measured.trim,
        "UnknownMass": status.observed.unknown_mass,
    }
    return {name: math.nan if value is None else value for name, value in values.items()}


def texts(status: LiveStatus) -> dict[str, str | list[str]]:
    return {
        "State": status.state,
        "Limiting": status.limiting or "",
        "Alarms": [f"{each.priority} {each.id}: {each.message}" for each in status.alarms if each.active],
    }
