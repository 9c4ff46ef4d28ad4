//! The layout of DCD files.

use ladderlift_md::dcd;

#[test]
fn a_header_has_one_length_whatever_it_counts() {
    assert_eq!(dcd::header(0, 0, 0, 0.0).len(), dcd::HEADER_BYTES);
    assert_eq!(dcd::header(usize::MAX, u64::MAX, u64::MAX, 1.0).len(), dcd::HEADER_BYTES);
}

#[test]
fn a_header_holds_the_counts_where_readers_look() {
    let header = dcd::header(53, 7, 300, 0.002);
    let words = header.as_chunks::<4>().0;
    assert_eq!(&words[1], b"CORD");
    assert_eq!([0, 2, 4, 47].map(|word| i32::from_le_bytes(words[word])), [84, 7, 300, 53]);
}

#[test]
fn a_frame_is_one_record_an_axis_in_angstroms() {
    let record = |a: f32, b: f32| [[8, 0, 0, 0], a.to_le_bytes(), b.to_le_bytes(), [8, 0, 0, 0]];
    let expected = [record(1.0, 4.0), record(2.0, 5.0), record(3.0, 6.0)].concat();
    assert_eq!(dcd::frame(&[[0.1, 0.2, 0.3], [0.4, 0.5, 0.6]]), expected.as_flattened());
}
