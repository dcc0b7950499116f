from datetime import date, datetime, timedelta, timezone
from zoneinfo import ZoneInfo

import numpy as np
import pandas as pd
import pytest
from dateutil import tz

import nifsp_rs as nf
from nifsp_rs._outputs.clock import Clock, spelled

SHOP = nf.Instance([[1, 2]], unit="hours")


@pytest.mark.parametrize(
    "start",
    [
        "2026-03-08 00:00 America/New_York",
        "2026/3/8  0:00  america/new_york",
        "2026-03-08 America/New_York",
        "2026-03-08T00:00:00-05:00[America/New_York]",
        datetime(2026, 3, 8, tzinfo=ZoneInfo("America/New_York")),
        datetime(2026, 3, 8, tzinfo=tz.gettz("America/New_York")),
        pd.Timestamp("2026-03-08", tz="America/New_York"),
    ],
)
def test_a_named_zone_follows_the_change_of_the_clocks(start):
    clock = Clock.of(SHOP, start)
    assert clock.zone == "America/New_York"
    assert spelled(clock.moment(3)) == "2026-03-08 04:00-04:00"
    assert clock.time_of(clock.moment(3)) == 3
    assert clock.time_of(datetime(2026, 3, 8, 4)) == 3
    assert clock.time_of(datetime(2026, 3, 8, 8, tzinfo=timezone.utc)) == 3


@pytest.mark.parametrize(
    ("offset", "later"), [("+02:00", "02:30+01:00"), ("+01:00", "03:30+01:00")]
)
def test_an_offset_settles_the_hour_that_comes_twice(offset, later):
    clock = Clock.of(SHOP, f"2026-10-25 02:30{offset} Europe/Berlin")
    assert spelled(clock.moment(1)) == f"2026-10-25 {later}"
    assert clock.time_of(clock.moment(1)) == 1


@pytest.mark.parametrize(
    "start", [date(2026, 3, 2), np.datetime64("2026-03-02", "ns"), pd.Timestamp("2026-03-02")]
)
def test_other_types_of_date_are_taken(start):
    assert Clock.of(SHOP, start).moment(6) == datetime(2026, 3, 2, 6)


@pytest.mark.parametrize(
    ("start", "message"),
    [
        (pd.NaT, "not NaT"),
        (np.datetime64("NaT"), "NaT"),
        ("NaT", "must be a date"),
        ("", "must be a date"),
        ("2026-03-02 6:00 PM", "must be a date"),
        ("2026-03-29 02:30 Europe/Berlin", "does not exist in Europe/Berlin"),
        ("2026-10-25 02:30 Europe/Berlin", r"comes twice.*'2026-10-25 02:30\+02:00 Europe/Berlin'"),
        ("2026-07-01 06:00+01:00 Europe/Berlin", "another offset"),
        ("2026-03-02 06:00 Tokyo", "no time zone is named 'Tokyo'; give one such as Asia/Tokyo"),
        ("2026-03-02 06:00 Europe", "no time zone is named"),
        ("2026-03-02 06:00 GMT+8", "write the offset"),
    ],
)
def test_a_start_that_is_no_one_moment_is_refused(start, message):
    with pytest.raises(ValueError, match=message):
        Clock.of(SHOP, start)


@pytest.mark.parametrize(
    ("seconds", "texts"),
    [
        ([60, 5400], ["0:01", "1:30"]),
        ([3, 5400], ["0:00:03", "1:30:00"]),
        ([0.4, 3], ["0:00:00.400", "0:00:03.000"]),
        ([0.00036, 1800], ["1e-07", "0.5"]),
    ],
)
def test_clock_durations_share_one_notation(seconds, texts):
    hours = [round(each / 3600, 18) for each in seconds]
    clock = Clock.of(nf.Instance([hours], unit="h:mm"), None)
    assert [spelled(clock.span(each), clock.precision) for each in hours] == texts


def test_a_negative_duration_has_a_sign():
    assert spelled(-timedelta(minutes=90)) == "-1:30"
