// expect: valid
def run(): Unit = {
  assert(0.1 + 0.2 != 0.3 && 0.1f + 0.2f == 0.3f)
  assert(16777217.toFloat == 16777216f && 5.5 % -2 == 1.5)
}
