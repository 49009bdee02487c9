// expect: valid
// why: a named package does not see the names outside any package, even in its own file

def identity(x: Int): Int = 7
extension (x: Int) def size: Int = 7

package shapes {
  implicit class Sized(x: Int) { def size: Int = 1 }

  def name(): Unit = assert(identity(1) == 1)
  def member(): Unit = assert(0.size == 1)
}
