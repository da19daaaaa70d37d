from thermocorr.cli.main import main

main()
