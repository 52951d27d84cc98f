"""Bays that are listed and not drawn: labelled stacks, Python and JSON, Lee and Lee's layout, and a row a container."""

import io
import json
from datetime import datetime

import pandas as pd
import pytest

import hybridkit as hk

STACKS = ((6, 2, 7), (4,), (3, 5, 1))
SLOTS = [(number, tier, turn) for number, stack in enumerate(STACKS, 1) for tier, turn in enumerate(stack, 1)]
EXPORT = pd.DataFrame(
    [(f"KITU{turn}", stack, tier, datetime(2027, 2, 7 + turn, 9)) for stack, tier, turn in SLOTS],
    columns=["Container ID", "Stack", "Tier", "Departure"],
)


def table(headings, row):
    return "\n".join([headings, *(row.format(s=s, t=t, p=p, letter="ABC"[s - 1]) for s, t, p in SLOTS)])


def as_workbook(frame, **options):
    content = io.BytesIO()
    frame.to_excel(content, **options)
    return content.getvalue()


LISTED = [
    "A: 6 2 7\nB: 4\nC: 3 5 1",
    "S1 = (6, 2, 7)\nS2 = (4,)\nS3 = (3, 5, 1)",
    "stack_0: [6, 2, 7]\nstack_1: [4]\nstack_2: [3, 5, 1]",
    "- **Stack A**: 6, 2, 7\n- **Stack B**: 4\n- **Stack C**: 3, 5, 1",
    "Stack #1: 6 2 7\nStack #2: 4\nStack #3: 3 5 1",
    "Stack 1 6 2 7\nStack 2 4\nStack 3 3 5 1",
    "Stack 1 - 6, 2, 7\nStack 2 - 4\nStack 3 - 3, 5, 1",
    "Stack [1]: 6 2 7\nStack [2]: 4\nStack [3]: 3 5 1",
    "1: 6 2 7\n2: 4\n3: 3 5 1",
    "Listed top to bottom\nStack 1: 7 2 6\nStack 2: 4\nStack 3: 1 5 3",
    "Stack 1 (top to bottom): 7 2 6\nStack 2: 4\nStack 3: 1 5 3",
    "# top first\nStack 1: 7 2 6\nStack 2: 4\nStack 3: 1 5 3",
    "Stack 1: 6 2 7 (top)\nStack 2: 4\nStack 3: 3 5 1\nThe crane starts on the left.",
    "| Stack | Containers (bottom to top) |\n|---|---|\n| Stack 1 | 6, 2, 7 |\n| Stack 2 | 4 |\n| Stack 3 | 3, 5, 1 |",
    'stack,containers\n1,"6,2,7"\n2,4\n3,"3,5,1"',
    "stack,containers\n1,6 2 7\n2,4\n3,3 5 1",
    "stacks:\n  - [6, 2, 7]\n  - [4]\n  - [3, 5, 1]",
    "[6, 2, 7]\n[4]\n[3, 5, 1]",
    '{"A": [6, 2, 7], "C": [3, 5, 1], "B": [4]}',
    "{1: [6, 2, 7], 2: [4], 3: [3, 5, 1]}",
    '{"bay": {"name": "north", "stacks": [[6, 2, 7], [4], [3, 5, 1]]}}',
    '{"stacks": 3, "bay": [[6, 2, 7], [4], [3, 5, 1]]}',
    '{"stacks": [{"id": 1, "boxes": [6, 2, 7]}, {"id": 2, "boxes": [4]}, {"id": 3, "boxes": [3, 5, 1]}]}',
    "[[6, 2, 7], [4, null, null], [3, 5, 1]]",
    table("priority;tier;stack", "{p};{t};{letter}"),
    table("Block,Bay,Row,Tier,Seq,Remark", 'K,07,0{s},{t},{p},"one, two\nthree"'),
    table("stack tier priority", "{s} {t} {p}"),
    table("| Stack | Level | Container |\n|---|---|---|", "| S{s} | {t} | {p} |"),
    table("stack,tier,priority", "{s},{t},{p}") + "\n,,\nTotal,,7",
]
DATED = [
    EXPORT.to_csv(),
    EXPORT.to_csv(index=False, sep=";", date_format="%d.%m.%Y %H:%M"),
    EXPORT.to_csv(index=False, date_format="%m/%d/%y"),
    EXPORT.to_csv(index=False, date_format="%a, %d %B %Y"),
    EXPORT.to_csv(index=False, date_format="%d-%b-%y"),
    EXPORT.to_csv(index=False, date_format="%Y%m%d"),
    EXPORT.to_csv(index=False, date_format="%Y/%m/%d %I:%M %p"),
    EXPORT.to_string(),
    EXPORT.assign(Departure=EXPORT.Departure.astype("int64")).to_json(orient="records"),
    EXPORT.to_csv(index=False) + "Total,14,13,",
    EXPORT.to_json(date_format="iso"),
    as_workbook(EXPORT, startrow=2, startcol=1),
    table("id,stack,tier,departure time", "KITU{p},{s},{t},{p}:30"),
    table("id,stack,tier,arrival,departure date,departure time", "KITU{p},{s},{t},2027-01-0{t},2027-02-03,0{p}:00"),
    table("id,stack,tier,ETD", "KITU{p},{s},{t},0{p}/02/2027"),
]


@pytest.mark.parametrize("content", LISTED, ids=range(len(LISTED)))
def test_one_bay_listed_in_many_ways(content):
    assert hk.parse_bay(content).stacks == STACKS


@pytest.mark.parametrize("content", DATED, ids=range(len(DATED)))
def test_departures_become_priorities_and_ids_are_kept(content):
    bay = hk.parse_bay(content)
    assert bay.stacks == STACKS
    assert bay.ids == tuple(tuple(f"KITU{turn}" for turn in stack) for stack in STACKS)
    assert hk.parse_bay(repr(bay)).ids == bay.ids


def test_nanoseconds_since_1970_keep_their_order():
    text = "stack,tier,departure\n1,1,1802509200000000001\n2,1,1802509200000000000\n3,1,1802509200000000001"
    assert hk.parse_bay(text).stacks == ((2,), (1,), (2,))


def test_dates_that_give_two_orders_need_a_layout():
    text = "stack,tier,departure\n1,1,01/02/2027\n2,1,02/01/2027"
    with pytest.raises(hk.HybridkitError, match=r"line 2: .* two ways, as day-first or as month-first"):
        hk.parse_bay(text)
    assert hk.parse_bay(text, layout="day-first").stacks == ((2,), (1,))
    assert hk.parse_bay(text, layout="month-first").stacks == ((1,), (2,))


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("stack,tier,priority\n1,1,4\n1,3,2\n2,1,1", "line 3: Container 2 floats"),
        ("stack,tier,priority\n1,1,4\n1,1,2\n2,1,1", "line 3: Container 2 shares its slot"),
        ("id,stack,tier,priority\nK1,1,1,4\nK2,1,2,\nK3,2,1,1", "line 3: This container has no 'priority'"),
        ("id,stack,tier,priority\nK1,1,1,4\nK1,2,1,1", "line 3: The ID 'K1' is on line 2"),
        ("id,stack,tier,weight\nK1,1,1,4\nK2,2,1,1", "No column says when a container leaves"),
        ("stack,tier,due\n1,1,2027-02-30\n2,1,2027-02-03", "line 2: '2027-02-30' is not a date"),
        ("stack,tier,due\n1,1,13/02/2027\n2,1,02/14/2027", "line 3: '02/14/2027' is no date in the order"),
        ("bay,stack,tier,priority\n1,1,1,2\n2,2,1,1", "two ways, as rows of a bay or as stacks counted"),
        ("stack,priority\n1,4\n1,2\n2,3\n3,1", "tier"),
        ("id,stack,floor no,priority\n11,1,1,4\n12,1,2,2\n13,2,1,3", "tier"),
        ("Stapel,Ebene,Prioritaet\n1,1,4\n1,2,5\n2,1,3\n3,1,6", "a row a container"),
        ("1,1,4\n1,2,5\n2,1,3\n3,1,6", "a row a container"),
        ("Y01 1 2 3 3 3\n1 1 2 1 1 2 2\n1 2 1 3", "line 3: .*cut off"),
        ("Y01 1 2 3 4 4\n1 1 2 1 1 2 2\n1 2 1 3 3", "says 4 containers"),
        ('{"stacks": [[1]], "stacks": [[2]]}', "same key twice"),
        ('{"tiers": "high", "stacks": [[1], []]}', "tiers must be a whole number"),
        (json.dumps({"rows": [[1, 2], [3, 4]]}), "two ways, as a stack or as a tier"),
        ('{"tiers": NaN, "stacks": [[1], []]}', "tiers must be a whole number"),
        ("[[1], [2]]\n[[3], [4]]", "line 2: .*one bay a file"),
        ("Stack 1: 6 2 7\nStack 2: 4 0 0\nStack 3: 3 5 0", "two ways, as a container or as padding"),
        ("Stack 1: 3 6 2 7\nStack 2: 1 4\nStack 3: 3 3 5 1", "two ways, as its height or as a container"),
        ("Tiers: 4\n3 6 1 8\n3 4 7 9\n3 2 5 10", "two ways, as the heights of stacks or as containers"),
        (". . .\n7 . 1\n2 . 5\n6 4 3\n1 3 5", "line 5: The last row reads two ways, as labels"),
        ("[7, 8, 1]\n[6, 4, 3]", "two ways, as a stack or as a tier"),
        ("A: 6 2 7\nC: 3 5 1", "Stack B is missing"),
        ("Stack 1: 6 2 seven\nStack 2: 4", "line 1: 'seven' is not"),
    ],
)
def test_a_fault_is_told_with_its_line_and_cause(content, cause):
    with pytest.raises(hk.HybridkitError, match=cause):
        hk.parse_bay(content)


def test_lee_and_lees_files_of_one_bay(public):
    paths = sorted((public / "lee").glob("?01*"))
    assert len(paths) == 14
    for path in paths:
        header, *rows = (line.split() for line in path.read_text("ascii").splitlines())
        assert hk.read_bay(path) == hk.Bay([[*map(int, row[4::2])] for row in rows], int(header[3]))


@pytest.mark.parametrize(
    ("words", "step"),
    [
        ("The leftmost number is on top", -1),
        ("# first = top", -1),
        ("The last container of each stack is at the bottom", -1),
        ("top on the left", -1),
        ("The last number is on top", 1),
        ("top = rightmost", 1),
        ("1 leaves first = top priority", 1),
        ("Stack 1 is at the top left", 1),
    ],
)
def test_words_say_which_end_of_a_stack_is_listed_first(words, step):
    lines = [f"Stack {number}: {' -> '.join(map(str, stack[::step]))}" for number, stack in enumerate(STACKS, 1)]
    assert hk.parse_bay("\n".join([words, *lines])).stacks == STACKS


@pytest.mark.parametrize(("line", "step"), [("(top) {}", -1), ("{} (bottom)", -1), ("{} <- top", 1), ("ground: {}", 1)])
def test_the_end_of_a_stack_may_be_marked_on_its_line(line, step):
    listed = [line.format(" ".join(map(str, stack[::step]))) for stack in STACKS]
    assert hk.parse_bay("\n".join(f"Stack {n}: {text}" for n, text in enumerate(listed, 1))).stacks == STACKS


def test_ids_are_turned_over_with_their_stacks():
    bay = hk.parse_bay('{"order": "top first", "stacks": [[2, 1], []], "ids": [["upper", "lower"], []]}')
    assert bay.stacks[0] == (1, 2)
    assert bay.ids[0] == ("lower", "upper")


@pytest.mark.parametrize(
    ("headings", "cause"),
    [
        ("Stack,Tier (1 = top),Priority", "counts from the top"),
        ("Stack,Tier,Priority (highest first)", "large numbers leave first"),
        ("ID,Position,Departure", "one column headed 'stack'"),
    ],
)
def test_an_export_whose_headings_say_something_else_is_refused(headings, cause):
    with pytest.raises(hk.HybridkitError, match=cause):
        hk.parse_bay(table(headings, "K{p},A-{s}-{t},2027-02-0{p}" if "ID" in headings else "{s},{t},{p}"))


def test_headings_may_explain_the_usual_directions_and_times_may_have_dots():
    assert hk.parse_bay(table("Stack,Tier (1 = ground),Priority (1 = highest)", "{s},{t},{p}")).stacks == STACKS
    assert hk.parse_bay(table("stack,tier,departure", "{s},{t},20. 3. 2027. {p}.30")).stacks == STACKS


@pytest.mark.parametrize("orient", ["columns", "records", "split", "values"])
def test_a_grid_from_a_data_frame_in_json(orient):
    frame = pd.DataFrame([[7, None, 1], [2, None, 5], [6, 4, 3]], columns=list("ABC"))
    assert hk.parse_bay(frame.to_json(orient=orient), 4).stacks == STACKS


def test_a_full_data_frame_in_json_does_not_show_its_ground():
    with pytest.raises(hk.HybridkitError, match="two ways"):
        hk.parse_bay('{"A": {"1": 3, "2": 1}, "B": {"1": 2, "2": 4}}')


@pytest.mark.parametrize("cell", ["", "NaN", "n/a", "#DIV/0!"])
def test_a_top_container_whose_number_is_missing_is_not_dropped(cell):
    with pytest.raises(hk.HybridkitError, match="line 4"):
        hk.parse_bay(table("container,stack,tier", "{p},{s},{t}").replace("7,1,3", f"{cell},1,3"))
