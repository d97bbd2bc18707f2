from railplanner.cli import main

main()
