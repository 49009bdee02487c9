// expect: rejected
object InlineMatch {
  inline def f(p: Boolean): BigInt = inline p match { case true => 1; case _ => 0 } // error: `inline match`
}
