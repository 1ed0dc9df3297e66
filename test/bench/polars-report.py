"""The peer: Polars with a hand-written schema, reading only the columns it needs.

    polars-report.py IIS_FILE
"""
import json
import sys

import polars as pl

NAMES = (
    "day clock site method path query port username client agent cookie referrer host "
    "status substatus win32 bytes received duration"
).split()
TYPES = {"day": pl.Date, "clock": pl.Time, "status": pl.Int16, "bytes": pl.Int64, "duration": pl.Int32}

log = (
    pl.scan_csv(
        sys.argv[1],
        separator=" ",
        quote_char=None,
        has_header=False,
        skip_lines=4,
        schema={name: TYPES.get(name, pl.String) for name in NAMES},
    )
    .select(pl.col("day").dt.combine(pl.col("clock")).alias("time"), "day", "client", "path", "status", "bytes", "duration")
    .collect(engine="streaming")
    .lazy()
)

duration = pl.col("duration")
totals, statuses, durations, slowest, clients, daily = pl.collect_all(
    [
        log.select(
            entries=pl.len(),
            errors=(pl.col("status") >= 400).sum(),
            clients=pl.col("client").n_unique(),
            bytes=pl.col("bytes").sum(),
            first=pl.col("time").min(),
            last=pl.col("time").max(),
        ),
        log.group_by("status").len(),
        log.select(
            avg=duration.mean(),
            **{f"p{share}": duration.quantile(share / 100, "equiprobable") for share in (50, 95, 99)},
            max=duration.max(),
        ),
        log.group_by("path")
        .agg(avg=duration.mean(), count=pl.len())
        .sort("avg", "path", descending=[True, False])
        .head(25),
        log.group_by("client").agg(count=pl.len()).sort("count", "client", descending=[True, False]).head(25),
        log.group_by("day").agg(entries=pl.len(), clients=pl.col("client").n_unique()).sort("day"),
    ],
    engine="streaming",
)

report = {
    **totals.row(0, named=True),
    "status": dict(statuses.rows()),
    "duration": durations.row(0, named=True),
    "slowest": slowest.to_dicts(),
    "topClients": clients.to_dicts(),
    "daily": daily.to_dicts(),
}
print(json.dumps(report, default=str))
