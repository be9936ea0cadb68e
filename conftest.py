"""What every test can count on. In CI, where every tool is installed, a skipped test is a failure."""

import os
import signal

os.environ["WAKEPY_FAKE_SUCCESS"] = "1"  # so that no test asks the desktop to stay awake
os.environ["HF_HUB_OFFLINE"] = "1"  # nor downloads the critic

# A shell starts a background job with Ctrl-C ignored, which the programs that tests interrupt would inherit.
signal.signal(signal.SIGINT, signal.default_int_handler)


def pytest_sessionfinish(session):
    reporter = session.config.pluginmanager.get_plugin("terminalreporter")
    if os.environ.get("CI") and reporter and reporter.stats.get("skipped"):
        reporter.write_line("\nA test was skipped, which CI does not allow.", red=True)
        session.exitstatus = 1
