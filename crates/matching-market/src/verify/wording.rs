//! Verdicts as sentences.

use std::fmt::{self, Display, Formatter};
use std::ops::RangeInclusive;

use market_files::phrases::{count, quoted};
use popular::verify::Rivals;

use super::verdict::{Claim, Evidence, Extra, Fault, FillingFault, Popularity, Share, Verdict};
use crate::market::PairLabel;
use crate::matching::aim_values::in_a_row;
use crate::waiting::audit::LaterFault;
use crate::{Finding, Rule};

impl Display for Finding {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        self.verdict.fmt(f)?;
        for extra in &self.extras {
            f.write_str(match extra {
                Extra::NoneIsLarger => "; and no such matching is larger",
                Extra::SamePromise => "\nthese options give another matching, which keeps the same promise",
                Extra::FilledAlike => "\nits free seats are filled as these options fill them",
                Extra::FilledAsWell => {
                    "\nthese options fill other seats, but its filling meets the minimums as well, fills as many, \
                     and passes over nobody who had priority; the lottery is not checked"
                }
            })?;
        }
        match self.margin().map(RangeInclusive::into_inner) {
            Some((least, most)) if least == most => {
                write!(f, "\nthe unpopularity margin is {most}: no rival wins by more")?
            }
            Some((least, most)) => write!(
                f,
                "\nthe time limit ended the search; the unpopularity margin is from {least} to {most}"
            )?,
            None => {}
        }
        self.hints.iter().try_for_each(|hint| write!(f, "\n{hint}"))
    }
}

impl Display for Verdict {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match self {
            Self::Holds(evidence) => write!(f, "yes: {evidence}"),
            Self::Fails(fault) => write!(f, "no: {fault}"),
            Self::Undecided => write!(f, "undecided: the time limit ended the search"),
        }
    }
}

impl Display for Evidence {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match self {
            Self::Stable => write!(f, "the matching is stable: no pair blocks it"),
            Self::Popular(popularity, reason) => {
                write!(f, "the matching is {popularity}: {reason}")
            }
            Self::LexicographicallyPopular => {
                write!(
                    f,
                    "the matching is {}: an exact search ruled out every rival",
                    Popularity::Lexicographic
                )
            }
            Self::Certified(claim) => {
                write!(f, "the certificate proves that the matching is {claim}")
            }
            Self::SameAsSolved(claim) => write!(
                f,
                "it is the matching that these options give, and a checked certificate proves that it is {claim}"
            ),
            Self::CertifiedForItsPlan(values, standing) => write!(
                f,
                "the matching meets every condition, and the certificate proves that it is optimal for its aims ({}) under its plan; {standing}",
                in_a_row(values)
            ),
            Self::AsGoodAsPlanned(values, standing) => write!(
                f,
                "the matching meets every condition, and does as well on the aims ({}) as these options do; {standing}",
                in_a_row(values)
            ),
            Self::Optimal(values) => write!(
                f,
                "no matching does better on the aims ({}); only a certificate shows how it was chosen among its equals",
                in_a_row(values)
            ),
            Self::FollowsTheWaitingLists => f.write_str(
                "nobody lost a seat that is still there, nobody was passed over, and no free seat is open to anyone who waits",
            ),
            Self::LargeEnough(share) => write!(
                f,
                "the matching has {}, at least {share}; only a certificate shows its levels",
                count(share.pairs, "pair")
            ),
        }
    }
}

impl Display for Fault {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match self {
            Self::NotAMatching(error) => write!(f, "this is not a matching of the market: {error}"),
            Self::OtherMatching => write!(f, "the certificate is for another matching"),
            Self::FlawedCertificate(error) => error.fmt(f),
            Self::Blocked(total, first_few) => {
                write!(f, "the matching is not stable; blocking pairs: {total}")?;
                first_few.iter().try_for_each(|pair| write!(f, "\n  {pair}"))?;
                match total - first_few.len() {
                    0 => Ok(()),
                    more => write!(f, "\n  and {more} more"),
                }
            }
            Self::Beaten(popularity, margin, tally) => {
                let rival = if matches!(popularity, Popularity::Among(..)) {
                    "a rival"
                } else {
                    "the best rival"
                };
                write!(f, "the matching is not {popularity}: {rival} wins by {margin}\n{tally}")
            }
            Self::NotAmong(rivals, improvement) => {
                write!(f, "the matching is not among {}: {improvement}", in_words(*rivals))
            }
            Self::BetterStable(improvement) => {
                write!(f, "the matching is stable, but another stable one is better: {improvement}")
            }
            Self::NotTheResult(rule, applicants) => write!(
                f,
                "the rule '{rule}' has one result, and it differs for {}",
                count(*applicants, "applicant")
            ),
            Self::TooFewPairs { pairs, possible } => write!(
                f,
                "the matching loses no vote, but it has {}, and the rule makes {possible}",
                count(*pairs, "pair")
            ),
            Self::TooSmall(share) => {
                write!(f, "the matching has {}, less than {share}", count(share.pairs, "pair"))
            }
            Self::BetterPlan(aim, values) => write!(
                f,
                "the matching meets every condition, but one that does too is better on the aim '{aim}', and has {}",
                in_a_row(values)
            ),
            Self::BadlySpread { missed, possible } => write!(
                f,
                "its periods miss the minimums by {missed}, and the same pairs could miss them by {possible}"
            ),
            Self::AfterTheAnnouncement(fault) => fault.fmt(f),
            Self::BadlyFilled(fault) => {
                write!(f, "the matching passes, but its filling does not: {fault}")
            }
        }
    }
}

impl Display for FillingFault {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match self {
            Self::Minimums { missed, possible } => {
                write!(f, "it misses the minimums by {missed}, and {possible} is possible")
            }
            Self::TooFew { filled, possible } => {
                write!(f, "it fills {}, and {possible} can be filled", count(*filled, "seat"))
            }
            Self::PassedOver(unplaced, PairLabel { names: [holder, place], .. }) => {
                let [unplaced, holder, place] = [unplaced, holder, place].map(|name| quoted(name));
                write!(f, "{unplaced} has no place, and comes before {holder} for {place}")
            }
        }
    }
}

impl fmt::Display for LaterFault {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::LostSeat(name, seat) => write!(
                f,
                "{} has lost the announced seat at {seat}, and has none for it that is as good",
                quoted(name)
            ),
            Self::ReserveDenied(waiter, holder, seat) => write!(
                f,
                "{} would fill a reserved seat at {seat}, and it went to {}",
                quoted(waiter),
                quoted(holder)
            ),
            Self::Reopened(seat) => write!(f, "{seat} was closed, and has someone now"),
            Self::BelowMinimum(seat) => {
                write!(f, "those who moved have left {seat} below its minimum")
            }
            Self::LeftFree(name, seat) => {
                write!(f, "{seat} has a free seat, and {} waits for it and fits", quoted(name))
            }
            Self::PassedOver(ahead, holder, seat) => {
                write!(
                    f,
                    "{} was passed over: the seat at {seat} went to {}, who was behind on the waiting list",
                    quoted(ahead),
                    quoted(holder)
                )
            }
        }
    }
}

fn in_words(rivals: Rivals) -> &'static str {
    match rivals {
        Rivals::Largest => "the largest matchings",
        Rivals::LeastShortfall => "the matchings that miss the minimums by the least total",
        Rivals::Best(_) => "the best matchings",
        _ => "all matchings",
    }
}

impl Display for Popularity {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match *self {
            Self::Among(notion, rivals) => write!(f, "{notion} among {}", in_words(rivals)),
            Self::ForApplicants => write!(f, "popular when only the applicants vote"),
            Self::Lexicographic => write!(f, "lexicographically popular among all matchings"),
        }
    }
}

impl Display for Claim {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match self.rule {
            Rule::Stable if self.has_reserves => write!(f, "stable, and honours every reserve"),
            Rule::Ttc => write!(
                f,
                "that of top trading cycles, so no applicant can gain unless another loses"
            ),
            Rule::Eadam => write!(
                f,
                "no worse than the stable one for any applicant, and that none can gain unless another loses{}",
                if self.has_kept_priorities { " a seat or a priority that they keep" } else { "" }
            ),
            Rule::Stable => write!(f, "stable, and so popular among all matchings"),
            // Its aims are compared under one way of breaking the ties, and not under that which favours it.
            Rule::BestStable(_) => {
                let lists = if self.breaks_ties { " of the tie-broken lists" } else { "" };
                let aims = in_a_row(&self.values);
                return write!(
                    f,
                    "stable, and that no stable matching{lists} does better on its aims ({aims})"
                );
            }
            Rule::Popular if self.has_minimums => write!(
                f,
                "a largest popular one among those that miss the minimums by the least total"
            ),
            Rule::Popular => {
                write!(f, "popular among all matchings, and that no popular one is larger")
            }
            Rule::Levels(count) => write!(
                f,
                "stable with {count} levels, so it has at least {count}/{} of the largest size",
                u64::from(count) + 1
            ),
            Rule::Best(_) => write!(
                f,
                "optimal for its aims ({}), and a largest popular one among those that are",
                in_a_row(&self.values)
            ),
            Rule::OneSided => {
                write!(f, "{}, and that no such one is larger", Popularity::ForApplicants)
            }
            _ => write!(f, "as large as possible, and popular among the largest matchings"),
        }?;
        if self.has_reserves && self.rule != Rule::Stable {
            write!(f, ", where a reserved seat counts as a pair of its own")?;
        }
        if self.breaks_ties {
            write!(f, ", for the lists with each tie broken in its favour")?;
        }
        Ok(())
    }
}

impl Display for Share {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        write!(f, "{}/{} of the {} possible", self.levels, u64::from(self.levels) + 1, self.largest)
    }
}
