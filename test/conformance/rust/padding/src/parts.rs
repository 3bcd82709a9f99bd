use crate::{Gaps, Padding, address_of};

/// Visits the parts of one value, and remembers which of its bytes they take up.
pub struct Parts<'a> {
    address: usize,
    at: usize,
    used: Vec<bool>,
    gaps: &'a mut Gaps,
}

impl<'a> Parts<'a> {
    pub fn of<T: ?Sized>(value: &T, at: usize, gaps: &'a mut Gaps) -> Self {
        Self { address: address_of(value), at, used: vec![false; size_of_val(value)], gaps }
    }

    pub fn tag(&mut self, size: usize) {
        self.used[..size].fill(true);
    }

    pub fn field<T: Padding>(&mut self, field: &T) {
        self.field_at(address_of(field) - self.address, field);
    }

    pub fn field_at<T: Padding>(&mut self, offset: usize, field: &T) {
        self.used[offset..][..size_of::<T>()].fill(true);
        field.find_gaps(self.at + offset, self.gaps);
    }

    pub fn rest_is_padding(self) {
        let mut start = self.at;
        for run in self.used.chunk_by(bool::eq) {
            if !run[0] {
                self.gaps.push(start..start + run.len());
            }
            start += run.len();
        }
    }
}
