// A rigid rotor on a tower that sways from side to side: the equations of windrig's rigid plant at fine pitch.
// Its units are an engineer's, and windrig converts them. To export it: omc export.mos
model Turbine
  parameter Real startSpeed(unit = "rpm") = 7;
  input Real wind(unit = "m/s", start = 6);
  input Real Tg(unit = "kN.m") "On the generator's shaft";
  output Real n(unit = "rpm");
  output Real towerDisplacement(unit = "mm");
  output Real towerAcceleration(unit = "m/s2");
  output Real towerBaseMoment(unit = "MN.m");
  output Real tsr;
protected
  constant Real pi = 3.141592653589793;
  parameter Real R = 63, rho = 1.225, J = 35.444e6, N = 97;
  parameter Real theta[4] = {14.5924, 42.7653, 2.4604, 0.0036};
  parameter Real wn = sqrt(0.5), zeta = 0.01, M = 362000, H = 90, imbalance = 13500;
  Real w, psi(start = 0, fixed = true), x, v;
  Real gap = wn ^ 2 - w ^ 2, lag = 2 * zeta * wn * w;
initial equation
  w = startSpeed * pi / 30;
  // The tower starts in its steady motion.
  x = imbalance * w ^ 2 / M * gap / (gap ^ 2 + lag ^ 2) + 1.5 / (H * M) * N * 1000 * Tg / wn ^ 2;
  v = imbalance * w ^ 3 / M * lag / (gap ^ 2 + lag ^ 2);
equation
  tsr = w * R / wind;
  J * der(w) = 0.5 * rho * pi * R ^ 3 * wind ^ 2 * (exp(-theta[1] / tsr) * (theta[2] / tsr - theta[3]) / tsr + theta[4]) - N * 1000 * Tg;
  der(psi) = w;
  der(x) = v;
  der(v) = towerAcceleration;
  towerAcceleration = imbalance * w ^ 2 / M * cos(psi) + 1.5 / (H * M) * N * 1000 * Tg - 2 * zeta * wn * v - wn ^ 2 * x;
  n = w * 30 / pi;
  towerDisplacement = 1000 * x;
  towerBaseMoment = M * wn ^ 2 * H * x / 1e6;
end Turbine;
