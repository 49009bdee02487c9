package scala.math

type BigInt = scala.BigInt
