// expect: valid
class Positive(n: Int) { require(n > 0) }

def constant: Int = {
  val five = 5
  object Local { def get = five }
  Local.get
}

def share[T](n: Int, item: T): Int = {
  require(n > 0)
  object Local extends Positive(n) { def get = 10 / n; def held = item }
  Local.get
}

def inBranches(n: Int): Int =
  if (n > 0) { object Local { val get = 10 / n }; Local.get }
  else if (n == 0) 0
  else { class Local { def get = 10 / n }; new Local().get }

def withoutElse(n: Int): Unit = if (n > 0) { object Local { def get = 10 / n }; Local.get }

class Outer(k: Int) { object Inner extends Positive(1) { def get = k } }
