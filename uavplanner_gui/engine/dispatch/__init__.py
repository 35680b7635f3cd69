"""Launch by launch: fitting ready-made sorties round the flights and the kit that there are."""
