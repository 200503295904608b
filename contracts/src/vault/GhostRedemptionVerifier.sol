// SPDX-License-Identifier: GPL-3.0
/*
    Copyright 2021 0KIMS association.

    This file is generated with [snarkJS](https://github.com/iden3/snarkjs).

    snarkJS is a free software: you can redistribute it and/or modify it
    under the terms of the GNU General Public License as published by
    the Free Software Foundation, either version 3 of the License, or
    (at your option) any later version.

    snarkJS is distributed in the hope that it will be useful, but WITHOUT
    ANY WARRANTY; without even the implied warranty of MERCHANTABILITY
    or FITNESS FOR A PARTICULAR PURPOSE. See the GNU General Public
    License for more details.

    You should have received a copy of the GNU General Public License
    along with snarkJS. If not, see <https://www.gnu.org/licenses/>.
*/

pragma solidity >=0.7.0 <0.9.0;

contract Groth16Verifier {
    // Scalar field size
    uint256 constant r    = 21888242871839275222246405745257275088548364400416034343698204186575808495617;
    // Base field size
    uint256 constant q   = 21888242871839275222246405745257275088696311157297823662689037894645226208583;

    // Verification Key data
    uint256 constant alphax  = 7226701831546401408759394624293112295867220040314939872710620432597457925563;
    uint256 constant alphay  = 14465901593832728321675897148285947138911088446836619953733520685706956362023;
    uint256 constant betax1  = 21159703768696859986363696814981113711307144405193927871801975196736580467893;
    uint256 constant betax2  = 14924158982390189327425390283431032667173474573741205678028442347338539359094;
    uint256 constant betay1  = 8698100937016117801383561464533256542909995280589346357774478645084823915204;
    uint256 constant betay2  = 15717652632146205313785494151883739061266301730699967387390923660494106651647;
    uint256 constant gammax1 = 11559732032986387107991004021392285783925812861821192530917403151452391805634;
    uint256 constant gammax2 = 10857046999023057135944570762232829481370756359578518086990519993285655852781;
    uint256 constant gammay1 = 4082367875863433681332203403145435568316851327593401208105741076214120093531;
    uint256 constant gammay2 = 8495653923123431417604973247489272438418190587263600148770280649306958101930;
    uint256 constant deltax1 = 15921045472597384058549467162623357914529995255203116743139334285284749185475;
    uint256 constant deltax2 = 7522922056681389668636666413524694830212405696834360197315813994106194935818;
    uint256 constant deltay1 = 16986154156758107344332329821275400229192602523165988640657424879287157791108;
    uint256 constant deltay2 = 6135951647995787019494146999059919314451754986051103238816880081634538795280;

    
    uint256 constant IC0x = 184437519878750181228958413065368315886315905273478597607972733843296914123;
    uint256 constant IC0y = 19634689506150505229183414391364803937126775942085812638072705798496786546589;
    
    uint256 constant IC1x = 18952898347913146872562622273130988718682255585888950496070215174295278409042;
    uint256 constant IC1y = 13425829877571458065567165011139991182625064227125817282530725817499672402237;
    
    uint256 constant IC2x = 9112907985046035332746031071068919773341212954937678250326986036361164498050;
    uint256 constant IC2y = 6183435205258380725226835451340973288935562550330750911776492064266392549262;
    
    uint256 constant IC3x = 436506273753626714530315036882913160229434916135485513029039496596583612434;
    uint256 constant IC3y = 18274011598807465130839309166031576851288038689741462578712622869877284544959;
    
    uint256 constant IC4x = 7352442778194428963465660582986329187217863205478941112244402391896492646297;
    uint256 constant IC4y = 14728102483598631224337822710126639022532232005963100924793957967659700436567;
    
    uint256 constant IC5x = 255226990354016515699497592925139254774328865004897580280554149984324011522;
    uint256 constant IC5y = 4925743544707263775904196869089149851474596206694042965063096884532072718133;
    
    uint256 constant IC6x = 7004793472789083326749283150398728737199921362446357596470941607878694590139;
    uint256 constant IC6y = 8759862230121088642978145242022053835256719757488664872943448520795973817844;
    
    uint256 constant IC7x = 4137328785695604922165332724454529256061729433648103155025103208327172850389;
    uint256 constant IC7y = 15757843925439535105397498006258036521158232129487988749045765419417155262901;
    
    uint256 constant IC8x = 19677151665321256761204082127803226274243641780869240234856816755539295589729;
    uint256 constant IC8y = 19888610741971501432053714093752493855402577759096395927253563092445845952643;
    
 
    // Memory data
    uint16 constant pVk = 0;
    uint16 constant pPairing = 128;

    uint16 constant pLastMem = 896;

    function verifyProof(uint[2] calldata _pA, uint[2][2] calldata _pB, uint[2] calldata _pC, uint[8] calldata _pubSignals) public view returns (bool) {
        assembly {
            function checkField(v) {
                if iszero(lt(v, r)) {
                    mstore(0, 0)
                    return(0, 0x20)
                }
            }
            
            // G1 function to multiply a G1 value(x,y) to value in an address
            function g1_mulAccC(pR, x, y, s) {
                let success
                let mIn := mload(0x40)
                mstore(mIn, x)
                mstore(add(mIn, 32), y)
                mstore(add(mIn, 64), s)

                success := staticcall(sub(gas(), 2000), 7, mIn, 96, mIn, 64)

                if iszero(success) {
                    mstore(0, 0)
                    return(0, 0x20)
                }

                mstore(add(mIn, 64), mload(pR))
                mstore(add(mIn, 96), mload(add(pR, 32)))

                success := staticcall(sub(gas(), 2000), 6, mIn, 128, pR, 64)

                if iszero(success) {
                    mstore(0, 0)
                    return(0, 0x20)
                }
            }

            function checkPairing(pA, pB, pC, pubSignals, pMem) -> isOk {
                let _pPairing := add(pMem, pPairing)
                let _pVk := add(pMem, pVk)

                mstore(_pVk, IC0x)
                mstore(add(_pVk, 32), IC0y)

                // Compute the linear combination vk_x
                
                g1_mulAccC(_pVk, IC1x, IC1y, calldataload(add(pubSignals, 0)))
                
                g1_mulAccC(_pVk, IC2x, IC2y, calldataload(add(pubSignals, 32)))
                
                g1_mulAccC(_pVk, IC3x, IC3y, calldataload(add(pubSignals, 64)))
                
                g1_mulAccC(_pVk, IC4x, IC4y, calldataload(add(pubSignals, 96)))
                
                g1_mulAccC(_pVk, IC5x, IC5y, calldataload(add(pubSignals, 128)))
                
                g1_mulAccC(_pVk, IC6x, IC6y, calldataload(add(pubSignals, 160)))
                
                g1_mulAccC(_pVk, IC7x, IC7y, calldataload(add(pubSignals, 192)))
                
                g1_mulAccC(_pVk, IC8x, IC8y, calldataload(add(pubSignals, 224)))
                

                // -A
                mstore(_pPairing, calldataload(pA))
                mstore(add(_pPairing, 32), mod(sub(q, calldataload(add(pA, 32))), q))

                // B
                mstore(add(_pPairing, 64), calldataload(pB))
                mstore(add(_pPairing, 96), calldataload(add(pB, 32)))
                mstore(add(_pPairing, 128), calldataload(add(pB, 64)))
                mstore(add(_pPairing, 160), calldataload(add(pB, 96)))

                // alpha1
                mstore(add(_pPairing, 192), alphax)
                mstore(add(_pPairing, 224), alphay)

                // beta2
                mstore(add(_pPairing, 256), betax1)
                mstore(add(_pPairing, 288), betax2)
                mstore(add(_pPairing, 320), betay1)
                mstore(add(_pPairing, 352), betay2)

                // vk_x
                mstore(add(_pPairing, 384), mload(add(pMem, pVk)))
                mstore(add(_pPairing, 416), mload(add(pMem, add(pVk, 32))))


                // gamma2
                mstore(add(_pPairing, 448), gammax1)
                mstore(add(_pPairing, 480), gammax2)
                mstore(add(_pPairing, 512), gammay1)
                mstore(add(_pPairing, 544), gammay2)

                // C
                mstore(add(_pPairing, 576), calldataload(pC))
                mstore(add(_pPairing, 608), calldataload(add(pC, 32)))

                // delta2
                mstore(add(_pPairing, 640), deltax1)
                mstore(add(_pPairing, 672), deltax2)
                mstore(add(_pPairing, 704), deltay1)
                mstore(add(_pPairing, 736), deltay2)


                let success := staticcall(sub(gas(), 2000), 8, _pPairing, 768, _pPairing, 0x20)

                isOk := and(success, mload(_pPairing))
            }

            let pMem := mload(0x40)
            mstore(0x40, add(pMem, pLastMem))

            // Validate that all evaluations ∈ F
            
            checkField(calldataload(add(_pubSignals, 0)))
            
            checkField(calldataload(add(_pubSignals, 32)))
            
            checkField(calldataload(add(_pubSignals, 64)))
            
            checkField(calldataload(add(_pubSignals, 96)))
            
            checkField(calldataload(add(_pubSignals, 128)))
            
            checkField(calldataload(add(_pubSignals, 160)))
            
            checkField(calldataload(add(_pubSignals, 192)))
            
            checkField(calldataload(add(_pubSignals, 224)))
            

            // Validate all evaluations
            let isValid := checkPairing(_pA, _pB, _pC, _pubSignals, pMem)

            mstore(0, isValid)
             return(0, 0x20)
         }
     }
 }

/// @title The spend circuit's verifier
/// @dev This file is generated by `npm run keys`.
contract GhostRedemptionVerifier is Groth16Verifier {
    /// @notice SHA-256 of the proving key that this verifier was built from.
    bytes32 public constant provingKeyHash = 0x212bd8e2ad9086814b20202e0a9d86fe1a167ec3894e5670061cefdd369ad7a5;
    /// @notice SHA-256 of the witness generator that goes with that key.
    bytes32 public constant witnessGeneratorHash = 0xab1e54de5242ca622f7e7588e9b8df4ee8802464758e270ac3d2eaed139086aa;
}
