"""The process that runs one Python test. Its directory leads sys.path, ahead of any installed osmo-gsm-tester."""

from osmo_gsm_tester._bridge.main import main

main()
