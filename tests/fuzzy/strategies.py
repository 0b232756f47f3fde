from hypothesis import strategies as st

from fuzzrel_nb import fuzzy

ends = st.integers(-40, 40).map(lambda n: n / 4)  # coarse, so that ties are common


def ordered(count):
    return st.lists(ends, min_size=count, max_size=count).map(sorted)


triangles = ordered(3).map(lambda x: fuzzy.triangular(*x))
numbers = st.one_of(
    triangles,
    ordered(4).map(lambda x: fuzzy.trapezoidal(*x)),
    ordered(6).map(lambda x: fuzzy.from_cuts([0, 0.3, 1], x[:3], x[:2:-1])),
    st.builds(fuzzy.gaussian, ends, st.floats(0.1, 3)),
)
