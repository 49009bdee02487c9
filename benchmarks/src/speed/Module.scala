object ModuleN {
  def total(xs: List[BigInt]): BigInt = {
    decreases(xs)
    xs match {
      case Nil() => BigInt(0)
      case Cons(x, rest) => clamp(x) + total(rest)
    }
  }.ensuring(_ >= 0)

  def clamp(x: BigInt): BigInt = {
    if (x < 0) BigInt(0)
    else if (x > LIMIT) BigInt(LIMIT)
    else x
  }.ensuring(result => 0 <= result && result <= LIMIT)

  def isSorted(xs: List[BigInt]): Boolean = xs match {
    case Cons(x, rest @ Cons(y, _)) => x <= y && isSorted(rest)
    case _ => true
  }

  def insert(x: BigInt, xs: List[BigInt]): List[BigInt] = {
    require(isSorted(xs))
    decreases(xs)
    xs match {
      case Cons(y, rest) if y < x => Cons(y, insert(x, rest))
      case _ => Cons(x, xs)
    }
  }.ensuring(result => isSorted(result) && total(result) == total(xs) + clamp(x))

  def sort(xs: List[BigInt]): List[BigInt] = {
    decreases(xs)
    xs match {
      case Nil() => xs
      case Cons(x, rest) => insert(x, sort(rest))
    }
  }.ensuring(result => isSorted(result) && total(result) == total(xs))

  def middle(low: Int, high: Int): Int = {
    require(0 <= low && low <= high)
    low + (high - low) / 2
  }.ensuring(result => low <= result && result <= high)

  def bounded(xs: List[BigInt]): Unit = {
    decreases(xs)
    xs match {
      case Nil() => ()
      case Cons(_, rest) => bounded(rest)
    }
  }.ensuring(_ => total(xs) <= LIMIT * xs.size)
}
