// expect: valid
trait Sized { def size: Int }
class Crate(val size: Int)
class Small extends Crate(1) with Sized

def size(): Unit = assert((new Small: Sized).size == 1)
