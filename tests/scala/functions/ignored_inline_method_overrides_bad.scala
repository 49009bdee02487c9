// expect: rejected
// why: A call through the parent cannot be expanded.
import stainless.annotation._

trait Sized { def size: Int }
class One extends Sized {
  @ignore inline def size: Int = 1 // error: cannot override
}
def size(sized: Sized): Int = sized.size
