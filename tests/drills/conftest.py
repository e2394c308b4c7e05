from collections import defaultdict
from statistics import median


def pytest_terminal_summary(terminalreporter):
    """After the many-seed runs, the table of docs/drills.md."""
    figures = defaultdict(list)
    for report in (*terminalreporter.getreports("passed"), *terminalreporter.getreports("failed")):
        if "drills" in report.keywords and "tests/drills/" in report.nodeid:
            drill = report.nodeid.split("::test_")[1].split("[")[0].replace("_", "-")
            for name, value in report.user_properties:
                figures[drill, name, "rough" if "rough" in report.nodeid else "moderate"].append(value)
    if sum(map(len, figures.values())) > 3 * len(figures):
        terminalreporter.section("drills: least, median, greatest")
        for (drill, name, sea), values in sorted(figures.items()):
            spread = f"{min(values):7.1f} {median(values):7.1f} {max(values):7.1f}"
            terminalreporter.write_line(f"{drill:26}{name:44}{sea:9}{spread}  ({len(values)} seeds)")
