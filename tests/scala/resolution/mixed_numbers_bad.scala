// expect: rejected
// why: Scala 3 gives numbers of different types a union and converts none, which their text would show.

def branches(flag: Boolean): Unit = {
  val x = if (flag) 5.0 else '5' // error: only Scala 2 converts it
  assert(x >= 5)
}
def cases(n: Int) = n match { case 0 => 'a'; case _ => n } // error: only Scala 2 converts it

def second[T](a: T, b: T): T = b
def arguments(x: Double, n: Int) = second(x, n) // error: only Scala 2 converts it

def first[T](items: T*): T = { require(!items.isEmpty); items.head }
def items(n: Int): Unit = { val x = first(1, 2.0); assert(x / 2 == 0.5) }
