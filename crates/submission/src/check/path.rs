use crate::arrange::Extent;
use crate::name::{Step, join};

/// Where in the tree a value is.
#[derive(Clone, Copy)]
pub(super) struct At<'p> {
    pub(super) path: Option<&'p Path<'p>>,
    pub(super) extent: Extent,
}

/// The last step to a value, after those before it. A name is made of it only for a violation.
pub(super) struct Path<'p> {
    before: Option<&'p Path<'p>>,
    step: Step<'p>,
}

impl<'p> At<'p> {
    #[inline]
    pub(super) fn step(self, step: Step<'p>) -> Path<'p> {
        Path { before: self.path, step }
    }

    #[inline]
    pub(super) fn at<'q>(self, path: &'q Path<'q>) -> At<'q> {
        At { path: Some(path), extent: self.extent }
    }

    #[cold]
    pub(super) fn name(self) -> String {
        let mut steps: Vec<Step<'_>> =
            std::iter::successors(self.path, |path| path.before).map(|path| path.step).collect();
        steps.reverse();
        join(&steps)
    }
}
