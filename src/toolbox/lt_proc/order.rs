//! The order in which lt-proc leaves readings of equal weight.
//!
//! On Linux it sorts them with a quicksort (Musser 1997) that leaves short runs to a stable sort. So up to sixteen
//! readings keep their order, and more are mixed, always in the same way. O(n log n).

const LONGEST_STABLE_RUN: usize = 16;

pub fn sort_as_lt_proc<T>(items: &mut [T], weight: &impl Fn(&T) -> f32) {
    partition(items, weight, 2 * items.len().max(1).ilog2());
    items.sort_by(|a, b| weight(a).total_cmp(&weight(b)));
}

fn partition<T>(items: &mut [T], weight: &impl Fn(&T) -> f32, depth_left: u32) {
    if items.len() <= LONGEST_STABLE_RUN || depth_left == 0 {
        return;
    }
    let [first, middle, last] = [1, items.len() / 2, items.len() - 1];
    let is_less = |a: usize, b: usize| weight(&items[a]) < weight(&items[b]);
    let median = match (is_less(first, middle), is_less(middle, last), is_less(first, last)) {
        (true, true, _) | (false, false, false) => middle,
        (true, false, true) | (false, true, false) => last,
        (true, false, false) | (false, _, true) => first,
    };
    items.swap(0, median);
    let pivot = weight(&items[0]);
    let (mut low, mut high) = (1, items.len());
    loop {
        low += items[low..].iter().take_while(|item| weight(item) < pivot).count();
        high -= 1 + items[..high].iter().rev().take_while(|item| pivot < weight(item)).count();
        if low >= high {
            break;
        }
        items.swap(low, high);
        low += 1;
    }
    let (lighter, heavier) = items.split_at_mut(low);
    partition(lighter, weight, depth_left - 1);
    partition(heavier, weight, depth_left - 1);
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn sorts_and_keeps_the_order_of_a_few() {
        let mut random = fastrand::Rng::with_seed(1);
        for length in 0..100 {
            let items: Vec<(u8, usize)> = (0..length).map(|place| (random.u8(..4), place)).collect();
            let (mut sorted, mut expected) = (items.clone(), items);
            sort_as_lt_proc(&mut sorted, &|item| f32::from(item.0));
            expected.sort_unstable();
            assert!(sorted.is_sorted_by_key(|item| item.0) && (length > LONGEST_STABLE_RUN || sorted == expected));
            sorted.sort_unstable();
            assert_eq!(sorted, expected);
        }
    }
}
