"""Takes the small series that are committed here from the results of pipelines/ala5-water.yaml."""

import argparse
from pathlib import Path

import polars as pl

from molecule_files import write_text

BOLTZMANN = 0.008314462618  # kJ/mol/K
ANGLES = [f"{name}{number}" for name in ("phi", "psi") for number in range(1, 5)]
# Each stage's file, and its energy with the decimals to keep.
SERIES = {
    "angles": ("angles/1194-waters", "energy", 0),
    "basins": ("flattened", "heated_energy", 2),
}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("results", type=Path, help="such as results/quick/ala5-water")
    results = parser.parse_args().results
    for stage, (name, energy, decimals) in SERIES.items():
        samples = pl.read_parquet(results / stage / "samples.parquet").sort("chain", "iteration")
        series = samples.select(
            "chain",
            (1 / (BOLTZMANN * pl.col("beta"))).round(3).alias("kelvin"),
            pl.col(energy).round(decimals).alias(f"{energy} (kJ/mol)"),
            pl.col(ANGLES).round(2).name.suffix(" (rad)"),
            pl.col("phi3").is_between(0, 2.3).cast(int).alias("left"),
        )
        write_text(Path(__file__).parent / f"{name}.csv.gz", series.write_csv())


if __name__ == "__main__":
    main()
