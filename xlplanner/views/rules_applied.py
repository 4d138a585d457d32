"""The Rules applied table: each rule and row of Pay said back, and how the roster fares."""

from collections.abc import Iterator, Sequence

from xlplanner.model import Place, PlanKind, Problem, Result, Rule, RuleKind
from xlplanner.model.law import BreakRight, Provision
from xlplanner.model.pay import PayRule
from xlplanner.model.result import Margin, Standing
from xlplanner.model.rule_words import bare, between, counted
from xlplanner.model.rules import Span
from xlplanner.model.words import count, hours, listed, number
from xlplanner.views import palette
from xlplanner.views.law import break_sentence, how_much_is_known, pay_sentence, titled
from xlplanner.views.rule_sentences import sentence
from xlplanner.views.table import Column, Entry, Marked, Table, marked

KEPT = palette.MET._replace(label="Kept")
PRICED = palette.Tone("Not kept, at a price", "FBEBA8")
WORDS, BOUND, KNOWN, WHERE = "In plain words", "Whom it binds", "Known", "Where"
FARES = (KEPT_TITLE := "Kept?"), "Closest to the limit", "Their figure"
TITLES = WORDS, BOUND, *FARES, KNOWN, WHERE
WAITS = "Waits until you use Draw shifts"
Row = dict[str, Entry]  # by title
MOST_BOUND = 12  # names in a cell
MOST_CLOSEST = 4


def rules_applied(result: Result) -> Table | None:
    """Returns the table, or None if there is nothing to say. With no roster, nothing is judged."""
    problem = result.problem
    if not problem.has_rules:
        return None
    rows = [*_rules(result), *_breaks(result), *_pay(problem), *_unchecked(problem)]
    titles = [title for title in TITLES if any(row.get(title) for row in rows)]
    note = "How each row of Rules was understood. If one is not what you meant, change its row."
    if problem.working_time.sources or problem.pay.rules:
        note = "How each rule and each row of Pay was understood."
    if problem.working_time.sources:
        note += " Only the rules listed are checked: other law and agreements may apply."
    if judged := [row[KEPT_TITLE] for row in rows if _is_judged(row.get(KEPT_TITLE))]:
        kept = sum(marked(entry).tone == KEPT for entry in judged)
        note = f"{kept} of {count(len(judged), 'rule')} kept. {note}"
    shown = [[row.get(title) for title in titles] for row in rows]
    return Table([Column(title) for title in titles], shown, note=note)


def _is_judged(entry: Entry) -> bool:
    return marked(entry).tone is not None


def _row(problem: Problem, said: str, about: Rule | BreakRight | PayRule) -> Row:
    row: Row = {WORDS: said, BOUND: _people(problem, about.people, MOST_BOUND)}
    if law := about.law:
        row[WORDS] = titled(
            problem, law, f"{said} {law.note}".strip(), getattr(about, "during", None)
        )
        return row | _cited(law)
    return row | {WHERE: _link(about.place)}


def _cited(law: Provision) -> Row:
    return {WHERE: ": ".join(filter(None, (law.set_name, law.article)))}


def _rules(result: Result) -> Iterator[Row]:
    problem, standings = result.problem, {each.rule: each for each in result.verdict.rules}
    for rule in problem.rules:
        standing = standings.get(rule)
        fares = _fares(problem, standing) if standing else (_unjudged(problem, rule), None, None)
        row = _row(problem, sentence(problem, rule), rule) | dict(zip(FARES, fares, strict=True))
        is_long = rule.law or rule.per.span is Span.AVERAGE
        yield row | {KNOWN: how_much_is_known(problem, rule) if is_long else None}


def _breaks(result: Result) -> Iterator[Row]:
    problem = result.problem
    for right in problem.working_time.breaks:
        row = _row(problem, break_sentence(right), right)
        if problem.kind is PlanKind.DAYS_OFF:
            row[KEPT_TITLE] = WAITS
        elif result.verdict.tallies:
            owed = f"gives it {count(right.minutes, 'minute')} of"
            found = (
                f for f in result.problems if f.subject == str(right.law) and owed in f.message
            )
            names = dict.fromkeys(f.name for f in found if f.name and f.name in right.people)
            row[KEPT_TITLE] = _verdict(problem, list(names))
        yield row


def _pay(problem: Problem) -> Iterator[Row]:
    for rule in problem.pay.rules:
        waits = problem.kind is PlanKind.DAYS_OFF and (rule.window or rule.shift)
        yield _row(problem, pay_sentence(problem, rule), rule) | {
            KEPT_TITLE: WAITS if waits else None
        }


def _unchecked(problem: Problem) -> Iterator[Row]:
    for law, why in problem.working_time.unchecked:
        said = titled(problem, law, f"{why} {law.note}".strip()).removesuffix(": ")
        yield _cited(law) | {WORDS: said, KEPT_TITLE: "Not checked"}
    for name, source in problem.working_time.sources.items():
        yield {WORDS: f"Source: {source or 'not given.'}", WHERE: name}


def _link(place: Place | None) -> Entry:
    if place is None:
        return None
    row = "".join(filter(str.isdigit, place.cell or ""))
    return Marked(f"{place.sheet}, row {row}" if row else place.sheet, link=place)


def _people(problem: Problem, names: Sequence[str], most: int) -> str:
    if len(names) == len(problem.people) > 2:
        return f"All {len(names)} people"
    if len(names) > most:
        return f"{', '.join(names[: most - 1])} and {len(names) - most + 1} more"
    return listed(names) or "Nobody"


def _unjudged(problem: Problem, rule: Rule) -> str | None:
    if problem.kind is PlanKind.SHIFTS:
        return "Not used: a Shifts plan names nobody"
    return None if problem.in_force(rule) else WAITS


def _fares(problem: Problem, standing: Standing) -> tuple[Entry, str | None, str | None]:
    closest = standing.closest
    if not closest or not (closest[0].found or closest[0].limit):
        return _kept(problem, standing), None, None
    names = _people(problem, [margin.name for margin in closest], MOST_CLOSEST)
    return _kept(problem, standing), names, _figure(problem, standing.rule, closest)


def _verdict(problem: Problem, breached_by: Sequence[str]) -> Marked:
    if not breached_by:
        return Marked(KEPT.label, KEPT)
    said = f"Not kept for {_people(problem, breached_by, MOST_CLOSEST)}"
    said = said.replace("for All ", "for all ", len(breached_by) == len(problem.people))
    return Marked(said, palette.BROKEN)


def _kept(problem: Problem, standing: Standing) -> Marked:
    said = _verdict(problem, standing.breached_by)
    if standing.rule.weight is None or not standing.breached_by:
        return said
    return Marked(f"{said.value}, at a cost of {number(standing.cost)}", PRICED)


def _figure(problem: Problem, rule: Rule, closest: Sequence[Margin]) -> str:
    """What those closest to the limit have; and when, if that is the same for them all."""
    _, found, limit, _, days = closest[0]
    same_days = all(margin.days == days for margin in closest)
    when = f" {between(problem.calendar, *days)}" if days and same_days else ""
    match rule.kind:
        case RuleKind.REST_AFTER:
            return f"{hours(max(found, 0))} of rest{when}"
        case RuleKind.DAYS_BETWEEN_RUNS | RuleKind.DAYS_OFF_AFTER:
            return f"{count(found, 'day')} between shifts{when}"
        case RuleKind.MAX_IN_A_ROW | RuleKind.MIN_IN_A_ROW:
            return f"{counted(rule, found)} in a row{when}"
        case RuleKind.SHARE_FAIRLY:
            return f"{counted(rule, found)}{when}; a fair share is up to {bare(rule, limit)}"
    if limit == rule.value:
        return f"{counted(rule, found)}{when}"
    why = "in all" if rule.per.span is Span.AVERAGE else "pro rata"
    return f"{counted(rule, found)}{when}; the limit is {bare(rule, limit)} {why}"
