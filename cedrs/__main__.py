from cedrs.config.cli import main

main()
