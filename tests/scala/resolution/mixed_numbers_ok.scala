// expect: valid
// why: A written type converts each number, and an `Int` literal takes the type of its siblings.

def branches(flag: Boolean): Unit = {
  val x: Double = if (flag) 5.0 else '5'
  assert(x >= 5)
}
def cases(n: Int): Int = n match { case 0 => 'a'; case _ => n }

def second[T](a: T, b: T): T = b
def arguments(x: Double, n: Int): Double = second(x, n)

def first[T](items: T*): T = { require(!items.isEmpty); items.head }
def items(n: Int): Unit = { val x = first(1, 2.0); assert(x / 2 == 0.5) }
