//! Places a graph from left to right, in layers (Sugiyama, Tagawa and Toda 1981). Each edge then takes the arch, and
//! each label the spot, that covers the least of what is already drawn.

use hashbrown::{HashMap, HashSet};

use super::graph::Graph;

pub const RADIUS: f64 = 17.0;
const ROW: f64 = 90.0;
const LETTER: f64 = 7.5;
/// How far the middle of an edge may stand off the straight line.
const ARCHES: [f64; 13] = [0.0, 12.0, -12.0, 34.0, -34.0, 56.0, -56.0, 80.0, -80.0, 110.0, -110.0, 150.0, -150.0];
const CELL: f64 = 6.0;
/// What it costs to draw over a cell of each kind.
const OVER_STATE: f64 = 60.0;
const OVER_LABEL: f64 = 15.0;
const OVER_LINE: f64 = 1.0;

pub type Point = (f64, f64);

/// A quadratic curve, or a loop if its ends are at one state.
pub struct Route {
    pub curve: [Point; 3],
    /// The middle of the label.
    pub label: Point,
}

pub struct Layout {
    pub states: Vec<Point>,
    pub edges: Vec<Route>,
}

pub fn label_width(text: &str) -> f64 {
    LETTER * text.chars().count() as f64
}

pub fn point_on([start, control, end]: [Point; 3], share: f64) -> Point {
    let blend = |a: f64, b: f64, c: f64| (1.0 - share) * ((1.0 - share) * a + 2.0 * share * b) + share * share * c;
    (blend(start.0, control.0, end.0), blend(start.1, control.1, end.1))
}

/// `labels` has the text of each edge.
pub fn lay_out(graph: &Graph, labels: &[String]) -> Layout {
    let states = place_states(graph, labels);
    let mut canvas = Canvas::default();
    states.iter().for_each(|&state| canvas.cover(area(state, 2.0 * RADIUS + 6.0, 2.0 * RADIUS + 6.0), OVER_STATE));
    // Loops have no choice, and short edges little.
    let mut order: Vec<usize> = (0..graph.edges.len()).collect();
    let ends = |edge: usize| (states[graph.edges[edge].from], states[graph.edges[edge].to]);
    order.sort_by_key(|&edge| (distance(ends(edge).0, ends(edge).1) as u64, ends(edge).0.0 > ends(edge).1.0));
    let joined: HashSet<(usize, usize)> = graph.edges.iter().map(|edge| (edge.from, edge.to)).collect();
    let route = |edge: usize| {
        let has_twin = joined.contains(&(graph.edges[edge].to, graph.edges[edge].from));
        (edge, canvas.route(ends(edge), has_twin, label_width(&labels[edge])))
    };
    let mut routes: Vec<(usize, Route)> = order.into_iter().map(route).collect();
    routes.sort_by_key(|&(edge, _)| edge);
    Layout { states, edges: routes.into_iter().map(|(_, route)| route).collect() }
}

/// The states, each before all that it leads to, but for the edges that close a cycle.
fn forward_order(targets: &[Vec<usize>]) -> Vec<usize> {
    let mut is_seen = vec![false; targets.len()];
    let mut finished = Vec::new();
    for root in 0..targets.len() {
        if is_seen[root] {
            continue;
        }
        is_seen[root] = true;
        let mut path = vec![root];
        while let Some(&state) = path.last() {
            match targets[state].iter().find(|&&target| !is_seen[target]) {
                Some(&target) => {
                    is_seen[target] = true;
                    path.push(target);
                }
                None => finished.extend(path.pop()),
            }
        }
    }
    finished.reverse();
    finished
}

/// A state's column is its longest forward path, and its row is near those of the states that lead to it.
fn place_states(graph: &Graph, labels: &[String]) -> Vec<Point> {
    let mut targets = vec![Vec::new(); graph.states.len()];
    graph.edges.iter().for_each(|edge| targets[edge.from].push(edge.to));
    let (mut column_of, mut is_placed, mut columns) = (vec![0; targets.len()], vec![false; targets.len()], Vec::new());
    for state in forward_order(&targets) {
        is_placed[state] = true;
        columns.resize(columns.len().max(column_of[state] + 1), Vec::new());
        columns[column_of[state]].push(state);
        for &target in targets[state].iter().filter(|&&target| !is_placed[target]) {
            column_of[target] = column_of[target].max(column_of[state] + 1);
        }
    }
    let (mut places, mut x) = (vec![(0.0, 0.0); targets.len()], 0.0);
    for (column, states) in columns.iter_mut().enumerate() {
        let pull = |state: usize| {
            let sources = graph.edges.iter().filter(|edge| edge.to == state && column_of[edge.from] < column);
            sources.clone().map(|edge| places[edge.from].1).sum::<f64>() / sources.count().max(1) as f64
        };
        states.sort_by_cached_key(|&state| (pull(state) as i64, state));
        for (row, &state) in states.iter().enumerate() {
            places[state] = (x, ROW * (row as f64 - (states.len() - 1) as f64 / 2.0));
        }
        let leaving = graph.edges.iter().zip(labels).filter(|(edge, _)| column_of[edge.from] == column);
        x += 84.0 + leaving.map(|(_, label)| label_width(label)).fold(0.0, f64::max);
    }
    places
}

fn distance(from: Point, to: Point) -> f64 {
    (to.0 - from.0).hypot(to.1 - from.1)
}

fn towards(from: Point, to: Point, length: f64) -> Point {
    let scale = length / distance(from, to);
    (from.0 + (to.0 - from.0) * scale, from.1 + (to.1 - from.1) * scale)
}

/// A point in each cell of a rectangle.
fn area(centre: Point, width: f64, height: f64) -> impl Iterator<Item = Point> {
    let steps = |length: f64| (0..=(length / CELL) as usize).map(move |step| step as f64 * CELL - length / 2.0);
    steps(width).flat_map(move |dx| steps(height).map(move |dy| (centre.0 + dx, centre.1 + dy)))
}

/// Points along a curve, but for those at its own states.
fn trail(curve: [Point; 3]) -> impl Iterator<Item = Point> {
    let count = ((distance(curve[0], curve[1]) + distance(curve[1], curve[2])) / CELL).min(400.0) as usize;
    let points = (0..count).map(move |step| point_on(curve, step as f64 / count as f64));
    points.filter(move |&point| distance(point, curve[0]).min(distance(point, curve[2])) > RADIUS)
}

/// What it costs to draw over each cell.
#[derive(Default)]
struct Canvas(HashMap<(i64, i64), f64>);

impl Canvas {
    fn cell((x, y): Point) -> (i64, i64) {
        ((x / CELL).round() as i64, (y / CELL).round() as i64)
    }

    fn cover(&mut self, points: impl Iterator<Item = Point>, cost: f64) {
        points.for_each(|point| *self.0.entry(Canvas::cell(point)).or_default() += cost);
    }

    fn cost(&self, points: impl Iterator<Item = Point>) -> f64 {
        points.filter_map(|point| self.0.get(&Canvas::cell(point))).sum()
    }

    fn route(&mut self, (from, to): (Point, Point), has_twin: bool, width: f64) -> Route {
        let route = if from == to {
            self.cover(area((from.0, from.1 - RADIUS - 14.0), 24.0, 24.0), OVER_LABEL);
            Route { curve: [from; 3], label: (from.0, from.1 - RADIUS - 35.0) }
        } else {
            let curve = self.best_curve(from, to, has_twin);
            let label = self.best_spot(curve, width);
            self.cover(trail(curve).flat_map(|point| area(point, CELL, CELL)), OVER_LINE);
            Route { curve, label }
        };
        self.cover(area(route.label, width + CELL, 14.0), OVER_LABEL);
        route
    }

    /// Two edges that go opposite ways each keep to their left.
    fn best_curve(&self, from: Point, to: Point, has_twin: bool) -> [Point; 3] {
        let arched = |height: f64| {
            let share = 2.0 * height / distance(from, to);
            let control =
                ((from.0 + to.0) / 2.0 + (to.1 - from.1) * share, (from.1 + to.1) / 2.0 - (to.0 - from.0) * share);
            let curve = [towards(from, control, RADIUS), control, towards(to, control, RADIUS + 2.0)];
            (self.cost(trail(curve)) + height.abs() / 4.0, curve)
        };
        cheapest(ARCHES.into_iter().filter(|&height| height > 0.0 || !has_twin).map(arched))
    }

    fn best_spot(&self, curve: [Point; 3], width: f64) -> Point {
        let beside = |(share, side): (f64, f64)| {
            let (x, y) = point_on(curve, share);
            let spot = (x, y - 9.0 * side);
            (self.cost(area(spot, width, 12.0)) + 20.0 * (share - 0.5).abs() - side, spot)
        };
        cheapest([0.5, 0.38, 0.62, 0.26, 0.74].into_iter().flat_map(|share| [(share, 1.0), (share, -1.0)]).map(beside))
    }
}

fn cheapest<T: Default>(options: impl IntoIterator<Item = (f64, T)>) -> T {
    options.into_iter().min_by(|a, b| a.0.total_cmp(&b.0)).unwrap_or_default().1
}
