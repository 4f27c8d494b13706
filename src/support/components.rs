//! Strongly connected components (Tarjan 1972), in linear time and without recursion.

const UNSEEN: u32 = u32::MAX;

/// The component of each node. An edge never leads to a component with a higher number.
pub fn strong_components<I: Iterator<Item = u32>>(node_count: usize, successors: impl Fn(u32) -> I) -> Vec<u32> {
    let mut component = vec![UNSEEN; node_count];
    let mut lowest = vec![UNSEEN; node_count];
    let mut open = Vec::new();
    let mut calls = Vec::new();
    let mut visits = 0;
    let mut components = 0;
    for root in 0..node_count as u32 {
        let mut entering = (lowest[root as usize] == UNSEEN).then_some(root);
        loop {
            if let Some(node) = entering.take() {
                lowest[node as usize] = visits;
                open.push(node);
                calls.push((node as usize, visits, successors(node)));
                visits += 1;
            }
            let Some((node, visit, edges)) = calls.last_mut() else { break };
            let (node, visit) = (*node, *visit);
            match edges.next() {
                Some(next) if lowest[next as usize] == UNSEEN => entering = Some(next),
                Some(next) if component[next as usize] == UNSEEN => {
                    lowest[node] = lowest[node].min(lowest[next as usize]);
                }
                Some(_) => {}
                None => {
                    calls.pop();
                    if lowest[node] == visit {
                        while component[node] == UNSEEN {
                            let member = open.pop().expect("the node is still open");
                            component[member as usize] = components;
                        }
                        components += 1;
                    } else if let Some(&(parent, ..)) = calls.last() {
                        lowest[parent] = lowest[parent].min(lowest[node]);
                    }
                }
            }
        }
    }
    component
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn agrees_with_mutual_reachability() {
        let mut random = fastrand::Rng::with_seed(1);
        for _ in 0..300 {
            let count = random.usize(1..8);
            let edges: Vec<Vec<u32>> =
                (0..count).map(|_| (0..random.u8(0..3)).map(|_| random.u32(0..count as u32)).collect()).collect();
            let mut reaches: Vec<u32> = (0..count).map(|node| 1 << node).collect();
            for node in (0..count).cycle().take(count * count) {
                reaches[node] = edges[node].iter().fold(reaches[node], |set, &next| set | reaches[next as usize]);
            }
            let component = strong_components(count, |node| edges[node as usize].iter().copied());
            for (a, b) in (0..count).flat_map(|a| (0..count).map(move |b| (a, b))) {
                assert_eq!(component[a] == component[b], reaches[a] == reaches[b]);
                assert!(reaches[a] & 1 << b == 0 || component[a] >= component[b]);
            }
        }
    }
}
