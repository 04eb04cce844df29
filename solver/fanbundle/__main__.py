from fanbundle.cli import main

raise SystemExit(main())
