//! The matching and the cover as two linear programs, since microlp gives no duals.
//!
//! Both matrices are totally unimodular, so their vertices are integral. The cover is free up to a
//! shift in each component; keeping its right values on one side of 0 gives it vertices at all.

use good_lp::{
    Expression, ProblemVariables, ResolutionError, Solution, SolverModel, Variable, microlp,
    variable,
};

use crate::{Error, Goal, Graph, Optimum};

pub(crate) fn solve(graph: &Graph, goal: Goal) -> Result<Optimum, Error> {
    // The simplex method shows no Hall violator, so a combinatorial search supplies it.
    let fail = |cause: String| graph.assignment(goal).err().unwrap_or(Error::Numerical(cause));
    if graph.edges.is_empty() || graph.edges.iter().any(Vec::is_empty) {
        return graph.assignment(goal);
    }
    let partners = matching(graph, goal).map_err(|error| fail(error.to_string()))?;
    let (left, right) = cover(graph, goal).map_err(|error| fail(error.to_string()))?;
    let optimum = Optimum { goal, partners, left, right };
    if optimum.is_optimal_in(graph) {
        Ok(optimum)
    } else {
        Err(fail("the rounded cover does not meet the matching".to_owned()))
    }
}

fn matching(graph: &Graph, goal: Goal) -> Result<Vec<usize>, ResolutionError> {
    let mut variables = ProblemVariables::new();
    let edges: Vec<_> =
        graph.edges().map(|edge| (edge, variables.add(variable().min(0)))).collect();
    let mut degrees = vec![Expression::default(); graph.edges.len() + graph.right];
    let mut cost = Expression::default();
    for &((from, to, weight), used) in &edges {
        degrees[from] += used;
        degrees[graph.edges.len() + to] += used;
        cost += (goal.sign() * i64::from(weight)) as f64 * used;
    }
    let solution = variables
        .minimise(cost)
        .using(microlp)
        .with_all(degrees.into_iter().map(|degree| degree.eq(1)))
        .solve()?;
    let mut partners = vec![usize::MAX; graph.edges.len()];
    edges
        .iter()
        .filter(|edge| solution.value(edge.1) > 0.5)
        .for_each(|&((from, to, _), _)| partners[from] = to);
    Ok(partners)
}

fn cover(graph: &Graph, goal: Goal) -> Result<(Vec<i64>, Vec<i64>), ResolutionError> {
    let gain = |weight: i32| -goal.sign() * i64::from(weight);
    let mut variables = ProblemVariables::new();
    let left = variables.add_vector(variable(), graph.edges.len());
    let right = variables.add_vector(variable().min(0), graph.right);
    let total: Expression = left.iter().chain(&right).sum();
    let covered =
        graph.edges().map(|(from, to, weight)| (left[from] + right[to]).geq(gain(weight) as f64));
    let solution = variables.minimise(total).using(microlp).with_all(covered).solve()?;
    let values = |side: &[Variable]| {
        side.iter().map(|&v| -goal.sign() * solution.value(v).round() as i64).collect()
    };
    Ok((values(&left), values(&right)))
}
