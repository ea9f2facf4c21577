"""Every cell and every plotted point of a small run, against values worked out by hand.

Five instances, a to e, with a time limit of 10 s. The optimum is 2, but unproven for e. a and b
come from one election. Each entry below is an answer and its seconds.

              a        b        c         d         e
    low       2, 1 s   1, 1 s   2, 8 s    declined  1, 1 s
    high      ≤ 2, 2 s ≤ 2, 3 s ≤ 5, 1 s  ≤ 2, 4 s  ≤ 4, 1 s
    flaky     timeout  timeout  2, 2 s    wrong     timeout
"""

import re

import pytest

from unseat.report.bench import charts, wording
from unseat.report.bench.page import bench_page, cut
from unseat.report.bench.report import BenchReport
from unseat.verify.bench.entries import Remark
from unseat.verify.bench.inference import Estimate, mean_gap, share
from unseat.verify.bench.runs import Run
from unseat.verify.bench.saved import Change
from unseat.verify.bench.summary import pairs
from unseat.verify.fuzzing.findings import Finding

from support.figures import has_whole_ticks, legend_labels

INSTANCES = [("one", 1, 2, 10), ("one", 2, 2, 10), ("two", 1, 2, 20), ("three", 1, 2, 20)]
INSTANCES.append(("four", 1, None, 20))
LATE = ("timeout", 0, 5, 10.0)
ANSWERS = {
    ("low", "lower bound"): [
        *[("ok", 2, 5, 1.0), ("ok", 1, 5, 1.0), ("ok", 2, 5, 8.0)],
        *[("unsupported", 0, 5, 0.5), ("ok", 1, 5, 1.0)],
    ],
    ("high", "upper bound"): [
        *[("ok", 0, 2, 2.0), ("ok", 0, 2, 3.0), ("ok", 0, 5, 1.0)],
        *[("ok", 0, 2, 4.0), ("ok", 0, 4, 1.0)],
    ],
    ("flaky", "exact"): [LATE, LATE, ("ok", 2, 2, 2.0), ("ok", 3, 3, 0.25), LATE],
}
RUNS = [
    Run(name, "borda", 5, m, solver, *answers[n], claim, k_star, x, checked=True, detail="it will")
    for n, (name, m, k_star, x) in enumerate(INSTANCES)
    for (solver, claim), answers in ANSWERS.items()
]
RUNS[11] = RUNS[11]._replace(fault="too high")
BENCH = BenchReport(tuple(RUNS), {"time_limit": 10.0}, labels={"high": "High"})


def points(figure):
    lines = figure.axes[0].lines
    return [[tuple(point) for point in line.get_xydata().tolist()] for line in lines]


def test_each_cell_of_the_table():
    table = BENCH.table()
    assert list(table.numeric) == [1, 2, 3, 4, 5, 6, 7]
    columns = zip(*([cell.split(" (")[0] for cell in row] for row in table.rows), strict=True)
    assert dict(zip(table.headers, columns, strict=True)) == {
        "solver": ("low", "High", "flaky"),
        "answered": ("4", "5", "1"),
        "optimal": ("50.0%", "75.0%", "25.0%"),
        "mean gap": ("0.33", "0.75", "0.00"),
        "timeouts": ("0", "0", "3"),
        "wrong": ("0", "0", "1"),
        "seconds": ("11.5", "11.0", "32.2"),
        "PAR2": ("13.8", "9.80", "16.4"),  # (1 + 8 + 60) / 5, (2 + 3 + 4 + 40) / 5, (2 + 80) / 5
    }


def test_the_json_has_the_same_figures_and_intervals_by_election():
    found = BENCH.to_dict()
    assert (found["instances"], found["unproven"]) == (5, 1)
    assert found["solvers"][0] == {
        **{"solver": "low", "label": "low", "instances": 5, "answered": 4, "proven": 4},
        **{"optimal": 2, "timeouts": 0, "declined": 1, "wrong": 0, "seconds": 11.5, "par2": 13.8},
        **{"share_optimal": 0.5, "mean_gap": 1 / 3},
        "share_optimal_interval": list(share([[True, False], [True], [False]])[1:]),
        "mean_gap_interval": list(mean_gap([[0, 1], [0]])[1:]),
    }
    assert [record["gap"] for record in BENCH.records()[3:9]] == [1, 0, None, 0, 3, 0]


def test_how_figures_are_rounded():
    row = BENCH.solvers[0]._replace(
        share=Estimate(0.9999, 0.0001, 1), gap=Estimate(1, 0.254, 12), seconds=1234.5, par2=0.00123
    )
    (cells,) = wording.table([row]).rows
    assert cells[2:4] + cells[6:] == ("99.9% (0.1–100.0)", "1.00 (0.25–12.00)", "1,234", "0.0012")


def test_claiming_nothing_quickly_has_the_worst_par2():
    idle = [run._replace(solver="idle", lower=0, seconds=0.0) for run in RUNS[::3]]
    solvers = BenchReport((*RUNS, *idle), BENCH.about).solvers
    assert max((row.par2, row.solver) for row in solvers) == (20, "idle")


def test_wins_ties_and_losses():
    table = wording.pairs_table(BENCH)
    assert list(table.numeric) == [2, 3, 4, 5, 6]
    assert table.headers == (
        "solver",
        "against",
        "wins",
        "ties",
        "losses",
        "elections won–lost",
        "p",
    )
    assert table.rows == [
        ("low", "High", "1", "1", "2", "1–2", "1.000"),
        ("low", "flaky", "2", "2", "0", "1–0", "1.000"),
        ("High", "flaky", "3", "0", "1", "2–1", "1.000"),
    ]
    assert [pair[:2] for pair in pairs(RUNS, ["low"])] == [("low", "high"), ("low", "flaky")]


def test_the_test_counts_elections_and_not_instances():
    def lopsided(elections, each):
        asked = [{"instance": str(e), "m": m} for e in range(elections) for m in range(each)]
        runs = tuple(run._replace(**one) for one in asked for run in RUNS[3:5])
        return wording.pairs_table(BenchReport(runs, {})).rows[0][2:]

    assert lopsided(3, 10) == ("0", "0", "30", "0–3", "0.250")
    assert lopsided(11, 1) == ("0", "0", "11", "0–11", "<0.001")


def test_the_sentences():
    skipped = tuple(Remark(name, "it is empty") for name in "vwxyz")
    assert BenchReport(tuple(RUNS), BENCH.about, skipped=skipped).summary() == [
        "3 solvers on 5 instances from 4 elections. No optimum is proven for 1: those count as "
        "unsolved in PAR2, and are left out of optimal, gap and wins.",
        "Left out v, w, x and 2 more: it is empty",
        "low declined 1 instance, because it will.",
        "1 disagreement.",
    ]
    unchecked = BenchReport((RUNS[0]._replace(checked=False), RUNS[2]), BENCH.about)
    assert wording.caveats(unchecked) == [
        "low made no claim that could be checked.",
        "flaky timed out on every instance: it will.",
    ]


def test_the_page_opens_with_warnings_and_lists_what_went_wrong():
    notes = (*(Remark(f"f{n}", f"warning: doubt {n}") for n in range(6)), Remark("g", "a remark"))
    finding = Finding("flaky", "too high", "it claims 3", None, generator="three", count=2)
    about = {"command": "c", "seed": 4, "memory_limit": 2048, "machine": "M", "versions": {}}
    bench = BenchReport(
        tuple(RUNS),
        BENCH.about | about,
        (finding,),
        (Change("unsettled", RUNS[8], RUNS[2]),),
        compared=9,
        notes=notes,
    )
    text = re.sub(r"\s*(<[^>]*>\s*)+", "|", bench_page(bench, {}))
    assert "|Warning: f4: doubt 4|… and 1 more warning, among the notes.|An instance" in text
    assert (
        "|Of 9 saved answers: 1 worse, 0 better.\n"
        "WORSE: two (borda, k = 5, m = 1): flaky was 2, and is no longer settled "
        "(timeout: it will).\n"
        "DISAGREEMENT: flaky: too high, on 2 instances.\n"
        "  First on three. One example: it claims 3.|"
    ) in text
    assert "|Candidates|10 to 20|Rules|borda|Seed|4|Limits|10 s and 2,048 MB for each run|" in text
    assert ("g: a remark|" in text, bool(bench)) == (True, False)


def test_the_cactus_plot():
    figure = BENCH.plot("cactus")
    assert points(figure) == [[(1, 1), (2, 8)], [(1, 2), (2, 3), (3, 4)], [(1, 2)]]
    assert [text.get_text() for text in figure.legends[0].texts] == ["low", "High", "flaky"]


def test_the_performance_profile():
    """The fastest optimal answers take 1, 3, 2 and 4 s. The shares are of those four instances."""
    assert points(charts.profile(RUNS)) == [
        [(1, 0), (1, 0.25), (4, 0.5), (6, 0.5)],
        [(1, 0), (1, 0.25), (1, 0.5), (2, 0.75), (6, 0.75)],
        [(1, 0), (1, 0.25), (6, 0.25)],
    ]
    low_alone = points(charts.profile(RUNS[::3]))  # an instance that nobody solves still counts
    assert low_alone[0][-1][1] == 0.5


def test_the_gap_against_size():
    found = [[value for point in line for value in point] for line in points(BENCH.plot("gap"))]
    assert found == [pytest.approx(line) for line in ([10, 0.5, 20, 0], [10, 0, 20, 1.5], [20, 0])]


def test_many_sizes_are_drawn_in_groups_on_a_log_scale():
    runs = [RUNS[0]._replace(candidates=x) for x in (2, *range(4, 16))]
    figure = charts.gap_by_size(runs)
    sizes = [size for size, _ in points(figure)[0]]
    assert sizes == pytest.approx([2, (4 * 5 * 6 * 7) ** (1 / 4), 259_459_200 ** (1 / 8)])
    assert figure.axes[0].get_xscale() == "log"


def test_the_axes_of_the_cactus_plot_and_the_profile():
    cactus, profile = charts.cactus(RUNS).axes[0], charts.profile(RUNS).axes[0]
    assert (cactus.get_xlim()[0], cactus.get_yscale(), profile.get_xscale()) == (0, "log", "log")
    assert has_whole_ticks(cactus.xaxis)
    assert {"1", "2", "5"} <= {label.get_text() for label in cactus.get_yticklabels()}
    assert {"1", "2", "5"} <= {label.get_text() for label in profile.get_xticklabels()}
    assert (profile.get_xlim(), profile.get_ylim()) == ((1, 6), pytest.approx((0, 1), abs=0.05))
    assert profile.yaxis.get_major_formatter()(0.5) == "50%"
    assert [line.get_markevery() for line in (*cactus.lines, *profile.lines)] == [[-1]] * 6
    assert charts.cactus(RUNS[2:3]).axes[0].get_yscale() == "linear"  # nothing is solved


def test_a_long_curve_keeps_its_ends_and_no_time_is_zero():
    runs = [RUNS[0]._replace(seconds=float(n)) for n in range(1000)]
    figure = charts.cactus(runs)
    (line,) = points(figure)
    assert (len(line), line[0], line[-1]) == (400, (1, 0.000001), (1000, 999))
    assert {label.get_text().strip("0.,") for label in figure.axes[0].get_yticklabels()} <= {
        "1",
        "",
    }


@pytest.mark.parametrize(
    ("sizes", "scale"), [([2, 3, 5, 8], "linear"), ([2, 9], "log"), (list(range(4, 16)), "linear")]
)
def test_up_to_twelve_sizes_are_drawn_apart_and_up_to_four_have_their_own_ticks(sizes, scale):
    figure = charts.gap_by_size([RUNS[0]._replace(candidates=x) for x in sizes])
    axes = figure.axes[0]
    assert [size for size, _ in points(figure)[0]] == pytest.approx(sizes)
    assert (axes.get_xscale(), list(axes.get_xticks()) == sizes) == (scale, len(sizes) <= 4)


def test_long_names_keep_their_ends_and_stay_apart():
    names = ["$" * 24, "a" + "z" * 24, "b" + "z" * 24]
    figure = charts.cactus([RUNS[0]._replace(solver=name) for name in names])
    assert legend_labels(figure) == [names[0], f"…{'z' * 23} (2)", f"…{'z' * 23} (3)"]
    assert not any(text.get_parse_math() for text in figure.legends[0].texts)


def test_a_page_counts_the_lines_that_it_leaves_out():
    assert cut(["a"] * 200) == ["a"] * 200
    assert cut(["a"] * 202)[199:] == ["a", "… and 2 more lines, which the JSON has."]


@pytest.mark.parametrize(
    ("before", "after", "said"),
    [
        (
            RUNS[1],
            RUNS[7]._replace(digest="new"),
            "was ≤ 2, and is now ≤ 5. The instance has changed too.",
        ),
        (RUNS[2], None, "was 0 to 5 (timeout), and is no longer there."),
        (RUNS[8]._replace(upper=3), RUNS[0]._replace(upper=2), "was 2 to 3, and is now 2."),
    ],
)
def test_a_change_gives_each_answer_as_what_it_claimed(before, after, said):
    bench = BenchReport((), {}, changes=(Change("changed", before, after),) * 5, compared=5)
    _, *lines = wording.changes(bench)
    assert [line.endswith(said) for line in lines] == [True] * 5


def test_short_lists_of_names_and_warnings_are_given_whole():
    assert wording.by_cause([Remark(name, "why") for name in "abc"]) == [("a, b, c", "why")]
    notes = tuple(Remark("f", f"warning: {n}") for n in range(5))
    assert wording.warnings(BenchReport((), {}, notes=notes))[4:] == ["Warning: f: 4"]


def test_the_commonest_reason_to_decline_is_given():
    runs = tuple(RUNS[9]._replace(detail=why) for why in ("rare", "often", "often"))
    said = wording.caveats(BenchReport(runs, {}))
    assert said == ["low declined 3 instances, most often because often."]


def test_seconds_keep_three_digits_at_each_power_of_ten():
    written = ["100", "99.0", "10.0", "9.00", "1.00", "0.900", "0.100", "0.0900"]
    assert [wording._seconds(float(text)) for text in written] == written
