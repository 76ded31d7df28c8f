"""Which table each sheet is.

Tables that start a branch are placed first. The others can then join those branches, and what is
left gets the nearest table, commented out, or only a reason.
"""

import re
from dataclasses import dataclass, replace

from finnock.drafting.fits import Fit, fit_of
from finnock.drafting.near_fits import guesses, lacks_in_words, near_entry, nearness, working_guess
from finnock.drafting.rivers import rivers_in, with_rivers
from finnock.drafting.sheets import Sheet
from finnock.drafting.trials import Entry, Trials
from finnock.messages import quoted, some
from finnock.tables.roles import Role
from finnock.tables.values.cells import as_text

_ENOUGH_HEADERS = 3  # for a table that only joins a branch, however wide the file
_MOST_HEADERS = 30
_CLOSE = 1  # in nearness. A table further off than this would work only by luck.
_NUMBER = re.compile(r"[-+\d.,:/ ]+")  # or date


@dataclass(frozen=True)
class Placing:
    entries: list[Entry]
    unplaced: dict[str, str]  # by sheet, why


def place(sheets: list[Sheet], roles: list[Role], trials: Trials) -> Placing:
    fits = {sheet: [fit_of(sheet, role) for role in roles] for sheet in sheets}
    placer = _Placer(fits, trials)
    placer.start_branches()
    placer.start_branches_by_company()
    placer.join_branches()
    return placer.with_the_rest()


def _could_join(fits: list[Fit]) -> list[Fit]:
    """Best first. A table that takes anything is only for a sheet that is no other."""
    whole = [fit for fit in fits if not fit.role.starts_branch and not fit.lacks]
    particular = [
        fit
        for fit in whole
        if not fit.role.takes_anything
        and len(fit.recognised) >= min(_ENOUGH_HEADERS, len(fit.headers) / 2)
    ]
    if particular:
        return sorted(particular, key=lambda fit: -len(fit.recognised))
    return [fit for fit in whole if fit.role.takes_anything and fit.extras]


def _outdoes(joining: Fit, start: Fit, merit: float) -> bool:
    """Not if the sheet can be both tables of one branch."""
    is_both = joining.branch == start.branch and bool(start.recognised - joining.recognised)
    return not joining.role.takes_anything and not is_both and len(joining.recognised) > merit


def _names_in(entry: Entry, column: str) -> set[str]:
    fit = entry.fit
    if column not in fit.matched:
        return {entry.river.casefold()}
    cells = fit.cells(fit.headers.index(fit.matched[column]))
    return {as_text(cell).casefold() for cell in cells}


class _Placer:
    def __init__(self, fits: dict[Sheet, list[Fit]], trials: Trials) -> None:
        self.fits = fits
        self.trials = trials
        self.entries: list[Entry] = []
        self.named_rivers: list[str] = []

    def in_use(self, branch: str) -> list[Entry]:
        return [
            entry for entry in self.entries if entry.fit.branch == branch and not entry.left_out
        ]

    def unplaced(self) -> list[Sheet]:
        placed = {entry.fit.sheet for entry in self.entries}
        return [sheet for sheet in self.fits if sheet not in placed]

    def named(self, entries: list[Entry]) -> list[Entry]:
        guessed = [entry.river for entry in self.entries if entry.needs_river]
        return with_rivers(entries, [*self.named_rivers, *guessed])

    def is_refused(self, entry: Entry) -> bool:
        return bool(self.trials.verdict([entry]).problems)

    def start_branches(self) -> None:
        chosen = []
        for fits in self.fits.values():
            if entry := self.best_start(fits):
                chosen.append(entry)
                self.named_rivers += rivers_in(entry.fit)
            elif (joining := _could_join(fits)) and not joining[0].role.takes_anything:
                self.named_rivers += rivers_in(joining[0])
        chosen = self.named(chosen)
        for branch in dict.fromkeys(entry.fit.branch for entry in chosen):
            self.entries += self.without_clashes(
                [one for one in chosen if one.fit.branch == branch]
            )

    def best_start(self, fits: list[Fit]) -> Entry | None:
        """The table that knows most of the headers. They count half if its check refuses them."""
        starts = [Entry(fit) for fit in fits if fit.role.starts_branch and not fit.lacks]
        starts = [entry for entry in starts if not self.trials.objection(entry)]
        if not starts:
            return None

        def merit(entry: Entry) -> tuple[float, int]:
            weight = 0.5 if self.is_refused(entry) else 1
            return weight * len(entry.fit.recognised), len(entry.fit.schema.lacking(set()))

        best, *others = sorted(starts, key=merit, reverse=True)
        if any(_outdoes(fit, best.fit, merit(best)[0]) for fit in _could_join(fits)):
            return None
        nearer = [fit for fit in fits if fit.lacks and nearness(fit) > len(best.fit.recognised)]
        if nearer and self.is_refused(best):
            return None
        # A table that explains all the same headers, and more by their stems, is likelier.
        for fit in nearer:
            explains_as_much = fit.role.starts_branch and fit.recognised >= best.fit.recognised
            if explains_as_much and working_guess(fit, self.trials):
                return None
        if rivals := [entry.fit.role for entry in others if not self.is_refused(entry)]:
            return replace(best, remark=f"It would also do as {some(rivals)}.")
        return best

    def without_clashes(self, entries: list[Entry]) -> list[Entry]:
        """A sheet with faults of its own stays, to be mended. One that only clashes is left out."""
        if len(entries) == 1 or not self.trials.verdict(entries).problems:
            return entries
        together: list[Entry] = []
        judged = []
        for entry in sorted(entries, key=lambda entry: -len(entry.fit.recognised)):
            if self.is_refused(Entry(entry.fit)):
                judged.append(entry)
            elif problems := self.trials.verdict([*together, entry]).problems:
                reason = f"It fits {entry.fit.role}, but not beside the others. {problems[0]}"
                judged.append(replace(entry, left_out=reason))
            else:
                together.append(entry)
                judged.append(entry)
        return judged

    def start_branches_by_company(self) -> None:
        """A sheet without a table's signs is that table if another completes it, as links do."""
        joining = [fit for sheet in self.unplaced() for fit in _could_join(self.fits[sheet])]
        for sheet in self.unplaced():
            for fit in self.fits[sheet]:
                if not fit.role.starts_branch or not fit.lacks or fit.lacks_for_reading:
                    continue
                for other in joining:
                    if other.branch != fit.branch or other.sheet is sheet:
                        continue
                    pair = [Entry(fit), Entry(other)]
                    if not self.in_use(fit.branch) and not self.trials.verdict(pair).problems:
                        self.entries += self.named(pair)

    def join_branches(self) -> None:
        first_uses = [entry for entry in self.entries if not entry.left_out]
        joining = []
        for sheet in self.unplaced():
            options = [Entry(fit) for fit in _could_join(self.fits[sheet])]
            options = [entry for entry in options if self.has_company(entry)]
            if len(options) > 1:
                options.sort(key=lambda entry: bool(self.new_problems(entry)))
            joining += options[:1]
        for entry in self.named(joining):
            if entry.fit.role.takes_anything and (problems := self.new_problems(entry)):
                entry = replace(entry, left_out=f"It may be {entry.fit.role}. {problems[0]}")
            self.entries.append(entry)
        for entry in first_uses:
            self.use_again(entry)

    def use_again(self, first: Entry) -> None:
        """One sheet may hold two of a branch's tables, as when ages stand beside the runs."""
        for fit in self.fits[first.fit.sheet]:
            if fit.branch != first.fit.branch or fit.role.starts_branch or fit.lacks:
                continue
            entry = Entry(fit, river=first.river)
            if fit.recognised - first.fit.recognised and not self.new_problems(entry):
                self.entries.append(entry)

    def has_company(self, entry: Entry) -> bool:
        """Whether its branch is started and, if it takes anything, has some of its names."""
        others = self.in_use(entry.fit.branch)
        if not entry.fit.role.takes_anything:
            return bool(others)
        column = entry.fit.schema.columns[0].name
        return any(_names_in(entry, column) & _names_in(other, column) for other in others)

    def new_problems(self, entry: Entry) -> list[str]:
        others = self.in_use(entry.fit.branch)
        before = self.trials.verdict(others).problems
        after = self.trials.verdict([*others, entry]).problems
        return [problem for problem in after if problem not in before]

    def with_the_rest(self) -> Placing:
        near = []
        unplaced = {}
        for sheet in self.unplaced():
            outcome = self.nearest(self.fits[sheet])
            if isinstance(outcome, Entry):
                near.append(outcome)
            else:
                unplaced[str(sheet)] = outcome
        return Placing([*self.entries, *self.named(near)], unplaced)

    def likeliest(self, fits: list[Fit]) -> Fit:
        """The nearest, unless its guesses are refused and those of a close rival are not."""
        nearnesses = {fit: nearness(fit) for fit in fits}
        in_order = sorted(fits, key=lambda fit: (-nearnesses[fit], not guesses(fit)))
        nearest = in_order[0]
        if not guesses(nearest):
            return nearest
        close = [fit for fit in in_order if nearnesses[fit] >= nearnesses[nearest] - _CLOSE]
        return next((fit for fit in close if working_guess(fit, self.trials)), nearest)

    def nearest(self, fits: list[Fit]) -> Entry | str:
        """An entry to comment out, or else why there is none."""
        possible = [
            fit
            for fit in fits
            if not fit.role.takes_anything and (fit.role.starts_branch or self.in_use(fit.branch))
        ]
        fit = self.likeliest(possible)
        for joining in _could_join(fits)[:1]:
            if not joining.role.takes_anything and len(joining.recognised) >= nearness(fit):
                starts = [one.role for one in fits if one.branch == joining.branch]
                needed = " or ".join(str(role) for role in starts if role.starts_branch)
                return f"It fits {joining.role}, which is of no use without {needed}."

        if all(_NUMBER.fullmatch(header) for header in fit.headers):
            return (
                f"It has no header row, but begins {some(fit.headers)}. List it under its table "
                "with our name for each column, as in {path: …, header: [year, month, day, …]}."
            )
        if fit.lacks and (advice := self.trials.own_advice(Entry(fit))):
            return advice
        if guesses(fit):
            entry = near_entry(fit, self.trials)
            if not self.trials.objection(entry):
                return entry

        headers = f"Its headers are {some(map(quoted, filter(None, fit.headers)), _MOST_HEADERS)}."
        if not fit.lacks:
            objection = self.trials.objection(Entry(fit)) or "Most of it would lie unread."
            return (
                f"It has the columns of {fit.role}, but is not taken as that. {objection} {headers}"
            )
        fit = max(possible, key=lambda fit: len(fit.recognised))
        if len(fit.recognised) > 1 and fit.lacks:
            return f"It is nearest to {fit.role}, but has {lacks_in_words(fit.lacks)}. {headers}"
        return f"It fits no table. {headers}"
