from onboard.cli.main import main

main()
