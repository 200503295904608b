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
    uint256 constant alphax  = 9992520846147067190440533059088007368744497473171103288162217185488555767383;
    uint256 constant alphay  = 19291101561087017639459666512432411226344394299724812180341441576074348793088;
    uint256 constant betax1  = 15099223748334523667508694044083966196731095175554154716958192171162527367532;
    uint256 constant betax2  = 4418312361815097963580929715995237645156229715699346223935767010629047940725;
    uint256 constant betay1  = 16613321948243219849799564166000933666443089547860928927577485140504519658111;
    uint256 constant betay2  = 3674112152328582475191861299360409462466225311265662212451373964522704228303;
    uint256 constant gammax1 = 11559732032986387107991004021392285783925812861821192530917403151452391805634;
    uint256 constant gammax2 = 10857046999023057135944570762232829481370756359578518086990519993285655852781;
    uint256 constant gammay1 = 4082367875863433681332203403145435568316851327593401208105741076214120093531;
    uint256 constant gammay2 = 8495653923123431417604973247489272438418190587263600148770280649306958101930;
    uint256 constant deltax1 = 4435152213758415430219923439018489342658051274268407317239474644205463034520;
    uint256 constant deltax2 = 9834129702406195273820372824988858731307970364635403003906240777844904499103;
    uint256 constant deltay1 = 16804765004216467463782211417108996047748312210559225029609572146234822501536;
    uint256 constant deltay2 = 5326166417950760051563732793845718471915265761566976063152148064652888920811;

    
    uint256 constant IC0x = 18135312466286486851348320626840677431586314602048955669049042564854432947922;
    uint256 constant IC0y = 10057166376144468809984388444052874046696981559447641215259952747392581630490;
    
    uint256 constant IC1x = 4040656222480609220167926604374066493791059239975607520608633486392111692287;
    uint256 constant IC1y = 20909601231055561648289521172576413649797900800036524826003361248089094117458;
    
    uint256 constant IC2x = 21029404270271152662789822294285557974868668197058775485902232450492419636591;
    uint256 constant IC2y = 2469806941000651949857352273189493621470722992456536669745684768050762517462;
    
    uint256 constant IC3x = 3291045460035115340092664509862976510790868032322183613976709732975788148617;
    uint256 constant IC3y = 9290324518989004614235988665102856765118921201989567879351713987956454969706;
    
    uint256 constant IC4x = 17146423542986581573163502825406891086130371981464911575080969534177507457298;
    uint256 constant IC4y = 10889651181248153663096829109110121135022984336139313939229143697865971786262;
    
    uint256 constant IC5x = 13619142478813123606462279065757338705233638428105992121248660843160283174660;
    uint256 constant IC5y = 16841515318719986625169686591560857488935032357757151940663432208873444388823;
    
    uint256 constant IC6x = 20204279825735491231589499611889160668110184130984052481932233058152208396742;
    uint256 constant IC6y = 6531260310038205405473516384690933450441272893764561218852716251809925833946;
    
    uint256 constant IC7x = 19643675938418517908155956860741424988338915022139803934169589109053869931266;
    uint256 constant IC7y = 1592786259809553840271513410613330725738871399229809146073128853565830537889;
    
    uint256 constant IC8x = 12806739722313751347159259556300895016489605466399266210907291485876205514453;
    uint256 constant IC8y = 973813089320527691572085353492418446907074251601582352280559209698534832010;
    
    uint256 constant IC9x = 4237634862228197984356750446509073783836835094942007331499482987241697913277;
    uint256 constant IC9y = 14195169436687493202088844984778888454887316062720823592999967345619308701488;
    
    uint256 constant IC10x = 21334014154635472112054767826804584118198684208327014897809735244161241177228;
    uint256 constant IC10y = 10795329754965525489715737627730465425461540353862595048804675953620318759735;
    
    uint256 constant IC11x = 17864784385960082197027459723775680534861150289580773612262724880373816315725;
    uint256 constant IC11y = 7783589390913969264474836891933869153098838050681922007058440892183432932211;
    
 
    // Memory data
    uint16 constant pVk = 0;
    uint16 constant pPairing = 128;

    uint16 constant pLastMem = 896;

    function verifyProof(uint[2] calldata _pA, uint[2][2] calldata _pB, uint[2] calldata _pC, uint[11] calldata _pubSignals) public view returns (bool) {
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
                
                g1_mulAccC(_pVk, IC9x, IC9y, calldataload(add(pubSignals, 256)))
                
                g1_mulAccC(_pVk, IC10x, IC10y, calldataload(add(pubSignals, 288)))
                
                g1_mulAccC(_pVk, IC11x, IC11y, calldataload(add(pubSignals, 320)))
                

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
            
            checkField(calldataload(add(_pubSignals, 256)))
            
            checkField(calldataload(add(_pubSignals, 288)))
            
            checkField(calldataload(add(_pubSignals, 320)))
            

            // Validate all evaluations
            let isValid := checkPairing(_pA, _pB, _pC, _pubSignals, pMem)

            mstore(0, isValid)
             return(0, 0x20)
         }
     }
 }

/// @title The spend-many circuit's verifier
/// @dev This file is generated by `npm run keys`.
contract SpendManyVerifier is Groth16Verifier {
    /// @notice SHA-256 of the proving key that this verifier was built from.
    bytes32 public constant provingKeyHash = 0xd278f9330a31f9399a8decd6bb7811abcfb34fe68b81170f58537b87363be552;
    /// @notice SHA-256 of the witness generator that goes with that key.
    bytes32 public constant witnessGeneratorHash = 0x603d54467cd6e9cddec6185c4c653a3f2a39eb7ea891daa56e42ddca854e0a62;
}
