//! The layout of DCD files.

use ladderlift_molecules::dcd;

#[test]
fn a_header_has_one_length_whatever_it_counts() {
    assert_eq!(dcd::header(0, 0, 0, 0.0, false).len(), dcd::HEADER_BYTES);
    assert_eq!(dcd::header(usize::MAX, u64::MAX, u64::MAX, 1.0, true).len(), dcd::HEADER_BYTES);
}

#[test]
fn a_header_holds_the_counts_where_readers_look() {
    let header = dcd::header(53, 7, 300, 0.002, false);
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

#[test]
fn a_cell_is_announced_in_the_header_and_interleaves_lengths_and_cosines() {
    let flag = |header: Vec<u8>| i32::from_le_bytes(header.as_chunks::<4>().0[12]);
    assert_eq!([false, true].map(|cells| flag(dcd::header(1, 1, 1, 1.0, cells))), [0, 1]);
    let cell = dcd::cell([[2.0, 0.0, 0.0], [3.0, 4.0, 0.0], [-2.0, 3.0, 6.0]]);
    let values = Vec::from_iter(cell[4..].as_chunks().0.iter().map(|&at| f64::from_le_bytes(at)));
    assert_eq!(values, [20.0, 3.0 / 5.0, 50.0, -2.0 / 7.0, 6.0 / 35.0, 70.0]);
}
