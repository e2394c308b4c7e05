"""Compile the kernels into their cache: `python -m onboard.monitor.warm_up`.

Do it once after installing, and before starting several processes that would each compile the same.
"""

from importlib import import_module

if __name__ == "__main__":
    import_module("onboard.assessment")
