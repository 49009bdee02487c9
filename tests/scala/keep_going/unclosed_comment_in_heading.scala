// expect: rejected
// flags: --keep-going
def tenth(n: Int): Int = 10 / n // fails: division by zero
def same(): Unit = assert(Point(1) == Point(1)) // aside: may depend on
case class Point(x: Int /* , y: Int = 0) // error: never closed // aside: may depend on
