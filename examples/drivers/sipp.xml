<?xml version="1.0" encoding="UTF-8"?>
<!--
  An emergency registration with plain digest, and a call without sound. It gives up at the first
  refusal or silence, and then exits with status 0: any other status would leave no verdict.
-->
<scenario name="emergency call">
  <send retrans="500"><![CDATA[
    REGISTER sip:ims.test SIP/2.0
    Via: SIP/2.0/[transport] [local_ip]:[local_port];branch=[branch]
    Max-Forwards: 70
    From: <sip:sipp@ims.test>;tag=[pid]
    To: <sip:sipp@ims.test>
    Call-ID: [call_id]
    CSeq: 1 REGISTER
    Contact: <sip:sipp@[local_ip]:[local_port];sos>
    Expires: 600000
    Content-Length: 0
  ]]></send>
  <recv response="401" auth="true" timeout="10000" ontimeout="end"/>

  <send retrans="500"><![CDATA[
    REGISTER sip:ims.test SIP/2.0
    Via: SIP/2.0/[transport] [local_ip]:[local_port];branch=[branch]
    Max-Forwards: 70
    From: <sip:sipp@ims.test>;tag=[pid]
    To: <sip:sipp@ims.test>
    Call-ID: [call_id]
    CSeq: 2 REGISTER
    Contact: <sip:sipp@[local_ip]:[local_port];sos>
    Expires: 600000
    [authentication username=sipp password=corestub]
    Content-Length: 0
  ]]></send>
  <recv response="200" timeout="5000" ontimeout="end"/>

  <send retrans="500"><![CDATA[
    INVITE urn:service:sos SIP/2.0
    Via: SIP/2.0/[transport] [local_ip]:[local_port];branch=[branch]
    Max-Forwards: 70
    From: <sip:sipp@ims.test>;tag=[pid]
    To: <urn:service:sos>
    Call-ID: [call_id]
    CSeq: 3 INVITE
    Contact: <sip:sipp@[local_ip]:[local_port]>
    Content-Type: application/sdp
    Content-Length: [len]

    v=0
    o=- 1 1 IN IP4 [local_ip]
    s=-
    c=IN IP4 [media_ip]
    t=0 0
    m=audio [media_port] RTP/AVP 8
  ]]></send>
  <recv response="100" optional="true" timeout="10000" ontimeout="end"/>
  <recv response="180" optional="true" timeout="10000" ontimeout="end"/>
  <recv response="200" rrs="true" timeout="10000" ontimeout="end"/>

  <send><![CDATA[
    ACK [next_url] SIP/2.0
    Via: SIP/2.0/[transport] [local_ip]:[local_port];branch=[branch]
    Max-Forwards: 70
    From: <sip:sipp@ims.test>;tag=[pid]
    To: <urn:service:sos>[peer_tag_param]
    Call-ID: [call_id]
    CSeq: 3 ACK
    Content-Length: 0
  ]]></send>

  <!-- The driver stops SIPp when the scenario is over. -->
  <pause milliseconds="3600000"/>

  <label id="_unexp.main"/>
  <label id="end"/>
  <nop/>
</scenario>
