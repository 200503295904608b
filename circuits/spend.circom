// SPDX-License-Identifier: GPL-3.0-or-later
pragma circom 2.2.0;

include "templates.circom";

component main {public [root, nullifier, outLeaves, amount, tag, scope, context]} = Spend(24, 112);
