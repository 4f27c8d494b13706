//! A stack on which a push costs no branch, since whether a guard admits a record cannot be predicted.

#[derive(Default)]
pub struct Stack<T> {
    slots: Vec<T>,
    count: usize,
}

impl<T: Copy + Default> Stack<T> {
    pub fn clear(&mut self) {
        self.count = 0;
    }

    #[inline(always)]
    pub fn push_if(&mut self, is_wanted: bool, value: T) {
        if self.count >= self.slots.len() {
            self.grow();
        }
        self.slots[self.count] = value;
        self.count += usize::from(is_wanted);
    }

    #[inline(always)]
    pub fn pop(&mut self) -> Option<T> {
        self.count = self.count.checked_sub(1)?;
        Some(self.slots[self.count])
    }

    #[cold]
    fn grow(&mut self) {
        self.slots.resize(2 * self.count + 16, T::default());
    }
}
