/// Short text in a block of fixed size. Copying the whole block and cutting off the rest takes a few
/// instructions, where a copy of varying length is a call.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Padded<const N: usize> {
    bytes: [u8; N],
    length: u8,
}

impl<const N: usize> Padded<N> {
    /// `None` when they do not fit.
    #[inline(always)]
    pub(crate) const fn join(before: &str, text: &str, after: &str) -> Option<Self> {
        let length = before.len() + text.len() + after.len();
        if length > N {
            return None;
        }
        let mut bytes = [0; N];
        let (first, rest) = bytes.split_at_mut(before.len());
        let (second, rest) = rest.split_at_mut(text.len());
        first.copy_from_slice(before.as_bytes());
        second.copy_from_slice(text.as_bytes());
        rest.split_at_mut(after.len()).0.copy_from_slice(after.as_bytes());
        Some(Self { bytes, length: length as u8 })
    }

    #[inline(always)]
    pub(crate) fn append_to(&self, out: &mut Vec<u8>) {
        let end = out.len() + usize::from(self.length);
        out.extend_from_slice(&self.bytes);
        out.truncate(end);
    }

    /// For text that is known at compile time, whose length is then fixed too.
    #[inline(always)]
    pub(crate) fn as_bytes(&self) -> &[u8] {
        &self.bytes[..usize::from(self.length)]
    }
}
