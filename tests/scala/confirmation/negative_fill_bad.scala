// expect: invalid
// flags: --strict-arithmetic=false
// confirmed: false
// A proof needs the length not to be negative, but the JVM gives an empty array.
object Fill {
  def zeros(length: Int): Array[Int] = Array.fill(length)(0) // fails: non-negative array size
}
