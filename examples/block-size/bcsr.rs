//! Blocked compressed sparse rows, with a multiply that is compiled for each block size.

/// The longest side of a block that has a kernel.
pub const LARGEST: usize = 12;

/// A nonzero: its row, its column and its value.
pub type Entry = (usize, usize, f64);

/// A matrix in dense blocks. With blocks of 1 by 1, this is CSR.
pub struct Bcsr {
    height: usize,
    width: usize,
    /// The first block of each block row, and then the number of blocks.
    starts: Vec<usize>,
    /// The block column of each block.
    columns: Vec<u32>,
    /// The cells of each block, column by column.
    cells: Vec<f64>,
}

impl Bcsr {
    /// Blocks a matrix of this many `rows`, whose `entries` are sorted by row.
    pub fn new(rows: usize, mut entries: &[Entry], height: usize, width: usize) -> Self {
        let (mut starts, mut columns, mut cells) = (vec![0], Vec::new(), Vec::new());
        for top in (0..rows).step_by(height) {
            let inside;
            (inside, entries) = entries.split_at(entries.partition_point(|it| it.0 < top + height));
            let mut blocks: Vec<_> = inside.iter().map(|it| (it.1 / width) as u32).collect();
            blocks.sort();
            blocks.dedup();
            cells.resize(cells.len() + blocks.len() * height * width, 0.0);
            for &(row, column, value) in inside {
                let block = blocks.partition_point(|&block| (block as usize) < column / width);
                cells[((columns.len() + block) * width + column % width) * height + row - top] =
                    value;
            }
            columns.extend(blocks);
            starts.push(columns.len());
        }
        Self { height, width, starts, columns, cells }
    }

    /// How many cells are stored, zeros included.
    pub fn stored(&self) -> usize {
        self.cells.len()
    }

    /// Sets `y` to this matrix times `x`. Both must be padded to whole blocks.
    pub fn multiply(&self, x: &[f64], y: &mut [f64]) {
        macro_rules! kernels {
            ($($side:literal)*) => { kernels!([$($side)*] [$($side)*]) };
            ([$($height:literal)*] $widths:tt) => { [$(kernels!(@row $height $widths)),*] };
            (@row $height:literal [$($width:literal)*]) => { [$(Self::kernel::<$height, $width>),*] };
        }
        type Kernel = fn(&Bcsr, &[f64], &mut [f64]);
        let kernels: &[[Kernel; LARGEST]; LARGEST] = &kernels!(1 2 3 4 5 6 7 8 9 10 11 12);
        kernels[self.height - 1][self.width - 1](self, x, y);
    }

    fn kernel<const HEIGHT: usize, const WIDTH: usize>(&self, x: &[f64], y: &mut [f64]) {
        let blocks = self.cells.as_chunks::<HEIGHT>().0.as_chunks::<WIDTH>().0;
        let x = x.as_chunks::<WIDTH>().0;
        for (y, ends) in y.as_chunks_mut::<HEIGHT>().0.iter_mut().zip(self.starts.windows(2)) {
            let mut sums = [0.0; HEIGHT];
            for (block, &at) in blocks[ends[0]..ends[1]].iter().zip(&self.columns[ends[0]..ends[1]])
            {
                let x = &x[at as usize];
                for column in 0..WIDTH {
                    for row in 0..HEIGHT {
                        sums[row] += block[column][row] * x[column];
                    }
                }
            }
            *y = sums;
        }
    }
}
