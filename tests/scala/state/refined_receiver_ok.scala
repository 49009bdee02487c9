// expect: valid
// A write may go through a variable whose type is refined.
trait Counted { var count: BigInt = 0 }
trait Marked

def reset(x: Counted & Marked): Unit = { x.count = 1; assert(x.count == 1) }
