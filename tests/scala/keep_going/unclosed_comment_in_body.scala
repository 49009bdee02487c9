// expect: rejected
// flags: --keep-going
sealed trait Shape // aside: may depend on
case class Square() extends Shape // aside: depends on
def corners(shape: Shape): Int = shape match { case Square() => 4 } // aside: depends on
def tenth(n: Int): Int = 10 / n // fails: division by zero
def one: Int = 1 /* + 1 // error: never closed // aside: may depend on
case class Circle() extends Shape // aside: may depend on
